#pragma once

#include "lsp/unit_index.hpp"

#include <map>
#include <set>

namespace clippy::lsp {

/// A place where a name is written: a file's identity, and an offset.
using Site = std::pair<std::string_view, std::uint32_t>;

inline Site siteOf(FileRange range) {
    return {range.file->identity(), range.begin};
}

/// What units have shown of the sites of one name. Two sites are joined if one can't change without the
/// other: a use and its declaration, and so also two declarations that one use means in different units.
class NameSites {
public:
    struct Facts {
        bool isDeclaration = false;
        bool isMember = false;
        bool isMacro = false;
        bool isRedeclared = false;
        /// It is in no file of the user's.
        bool isHidden = false;
        /// Why it can't be renamed; or empty.
        std::string obstacle;
    };

    /// Takes in the name's sites in a unit. Units of one `family` differ in their defines alone.
    void add(UnitIndex& index, Name name, std::size_t family);
    void absorb(const NameSites& other);

    bool knows(const Site& site) const { return sites_.contains(site); }
    const Facts& factsOf(const Site& site) const { return sites_.at(site).facts; }
    /// The sites that are joined to this one, itself included if it is known.
    std::vector<Site> classOf(const Site& site) const;
    /// How many declarations there are in all classes.
    std::size_t declarations() const;
    /// Sites that a macro pastes into another name, each with that name.
    const std::map<Site, std::string>& pasted() const { return pasted_; }

private:
    struct Entry {
        Facts facts;
        std::set<Site> joined;
    };

    /// Declarations that could stand in for each other, with the units that each was met in.
    using Rivals = std::map<Site, std::set<std::size_t>>;

    void join(const Site& a, const Site& b);
    void addOccurrence(const UnitIndex& index, const Occurrence& occurrence);
    void joinRivals(const UnitIndex& index, std::size_t family);
    void findPastes(const UnitIndex& index, Name name);

    std::map<Site, Entry> sites_;
    std::map<Site, std::string> pasted_;
    std::map<std::pair<std::size_t, std::string>, Rivals> rivals_;
    std::size_t units_ = 0;
};

/// "a.hlsl:12"
std::string describePlace(FileRange place);

} // namespace clippy::lsp
