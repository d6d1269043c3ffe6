#include "settings/glob.hpp"

#include <gtest/gtest.h>

namespace clippy::lint {
namespace {

TEST(Glob, CoversFilesAndFolders) {
    for (const char* pattern : {"shaders/**", "shaders", "./shaders/", "**/post/*", "*.hlsl",
                                "shaders/**/b?ur.{fx,hlsl}", "shaders\\post", "**/[a-c]lur.*", "**"})
        EXPECT_TRUE(globCovers(pattern, "shaders/post/blur.hlsl")) << pattern;
    for (const char* pattern :
         {"shaders/*.hlsl", "shader", "post/**", "*.hlsli", "**/[!b]lur.hlsl", "**/lur.hlsl", "/blur.hlsl"})
        EXPECT_FALSE(globCovers(pattern, "shaders/post/blur.hlsl")) << pattern;
}

} // namespace
} // namespace clippy::lint
