#pragma once

#include "source/include_search.hpp"

namespace clippy {

struct Directive;
struct LexedFile;

/// All that decides which file an `#include` names: the search's settings, and the folders of the open files.
class IncludeContext {
public:
    struct Found {
        /// Null if no unit has carried out the directive here.
        const LexedFile* file = nullptr;
        /// That of the includes in `file`.
        IncludeContext* inside = nullptr;
    };

    Found recall(const Directive* directive);
    void remember(const Directive* directive, Found found);

private:
    friend class IncludeMemo;

    std::string_view folder_;
    std::mutex mutex_;
    std::unordered_map<const Directive*, Found> found_;
    std::unordered_map<std::string_view, std::unique_ptr<IncludeContext>> inner_;
};

/// Spares each unit of a run the search for the headers that another has found. Safe to share between
/// threads.
class IncludeMemo {
public:
    IncludeContext& outermost(const IncludeSearch& search);
    static IncludeContext& within(IncludeContext& outer, const SourceFile& file);

private:
    OnceMap<std::string, std::unique_ptr<IncludeContext>> roots_;
};

} // namespace clippy
