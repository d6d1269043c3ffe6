#include "dialects/plan.hpp"

namespace clippy {

Job withChoices(Job job, const Choices& choices) {
    sema::UnitOptions& options = job.options;
    for (const Choice& choice : choices) {
        std::erase_if(options.defines,
                      [&](const std::string& define) { return nameOfDefine(define) == choice.replaces; });
        std::erase(options.openDefines, choice.replaces);
        if (!choice.define.empty())
            options.defines.push_back(choice.define);
        if (choice.isOpen)
            options.openDefines.emplace_back(nameOfDefine(choice.define));
    }
    return job;
}

} // namespace clippy
