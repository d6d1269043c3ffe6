#include "dialects/obs/obs.hpp"

#include "source/paths.hpp"

namespace clippy::obs {
namespace {

class Obs final : public Dialect {
public:
    std::string_view name() const override { return "OBS"; }

    FileKind kindOf(std::string_view extension) const override {
        return extension == ".effect" ? FileKind::MaybeShader : FileKind::Other;
    }

    bool claims(Project& /*project*/, const SourceFile& file) const override {
        return paths::extension(file.path()) == ".effect";
    }

    void addPlans(Project& project, Plan plan, FilePlans& plans) const override {
        plan.job.options.preludes.push_back(&standIn(project.files, "obs/language.hlsl"));
        presumeFxc(plan.job);
        plans.plans.push_back(std::move(plan));
    }
};

} // namespace

const Dialect& dialect() {
    static const Obs obs;
    return obs;
}

} // namespace clippy::obs
