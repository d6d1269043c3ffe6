#include "lint/fixer.hpp"
#include "source/disk.hpp"
#include "source/native_path.hpp"
#include "source/paths.hpp"

#include <gtest/gtest.h>

#include <random>

namespace clippy::lint {
namespace {

/// The user's editor saves the file between the lint and the write.
class PlannedFix : public testing::Test {
protected:
    void SetUp() override {
        std::filesystem::create_directories(paths::toNative(folder_));
        disk::replace(path_, "uint Lead(uint v) { return WaveReadLaneAt(v, 0); }\n");
        RunOptions options;
        options.workingDirectory = folder_;
        options.paths = {path_};
        options.levels.levels.set("pedantic", Level::Warning);
        plan_ = planFixes(options, false);
        ASSERT_EQ(plan_.files.size(), 1U);
    }

    void TearDown() override { std::filesystem::remove_all(paths::toNative(folder_)); }

    const std::string folder_ = paths::resolve(paths::fromNative(std::filesystem::temp_directory_path()),
                                               "shader-clippy-" + std::to_string(std::random_device()()));
    const std::string path_ = paths::resolve(folder_, "a.hlsl");
    FixPlan plan_;
};

TEST_F(PlannedFix, KeepsAnEditOfTheSameLength) {
    const std::string edited = "uint Lead(uint v) { return WaveReadLaneAt(v, 1); }\n";
    disk::replace(path_, edited);
    EXPECT_THROW(save(plan_.files[0]), disk::Error);
    EXPECT_EQ(disk::read(path_), edited);
    EXPECT_EQ(disk::list(folder_).size(), 1U);
}

TEST_F(PlannedFix, DoesNotBringBackADeletedFile) {
    std::filesystem::remove(paths::toNative(path_));
    EXPECT_THROW(save(plan_.files[0]), disk::Error);
    EXPECT_TRUE(disk::list(folder_).empty());
}

} // namespace
} // namespace clippy::lint
