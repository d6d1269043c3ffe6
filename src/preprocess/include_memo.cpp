#include "preprocess/include_memo.hpp"

#include "source/paths.hpp"

namespace clippy {

IncludeContext::Found IncludeContext::recall(const Directive* directive) {
    const std::lock_guard lock(mutex_);
    const auto known = found_.find(directive);
    return known == found_.end() ? Found() : known->second;
}

void IncludeContext::remember(const Directive* directive, Found found) {
    const std::lock_guard lock(mutex_);
    found_.emplace(directive, found);
}

IncludeContext& IncludeMemo::outermost(const IncludeSearch& search) {
    std::string key = {search.findElsewhere ? '1' : '0', search.findStandIn ? '1' : '0'};
    key += search.projectRoot;
    for (const std::string& folder : search.folders)
        key.append(1, '\0').append("I").append(folder);
    for (const IncludeMapping& mapping : search.mappings)
        key.append(1, '\0').append("M").append(mapping.prefix).append(1, '\0').append(mapping.folder);
    return *roots_.get(key, [] { return std::make_unique<IncludeContext>(); });
}

IncludeContext& IncludeMemo::within(IncludeContext& outer, const SourceFile& file) {
    const std::string_view folder = file.isBuiltIn() ? outer.folder_ : paths::parent(file.path());
    if (folder == outer.folder_)
        return outer;
    const std::lock_guard lock(outer.mutex_);
    std::unique_ptr<IncludeContext>& inner = outer.inner_[folder];
    if (!inner) {
        inner = std::make_unique<IncludeContext>();
        inner->folder_ = folder;
    }
    return *inner;
}

} // namespace clippy
