#pragma once

#include "dialects/plan.hpp"
#include "project/project.hpp"

namespace clippy {

/// What an extension tells of a file.
enum class FileKind : std::uint8_t { Other, Header, Shader, MaybeShader };

/// An engine's own way of writing and compiling HLSL. It has no state: what it works out, `Project`
/// remembers. A new one takes a folder beside this file, and a line in `allDialects`.
class Dialect {
public:
    virtual std::string_view name() const = 0;
    virtual FileKind kindOf(std::string_view extension) const = 0;
    /// Whether a file of a `MaybeShader` kind is written in a language round the HLSL.
    virtual bool wrapsHlsl(const LexedText& /*file*/) const { return false; }
    /// Whether the file is this dialect's.
    virtual bool claims(Project& project, const SourceFile& file) const = 0;
    /// Whether the folder is the top of one of the engine's projects or packages.
    virtual bool marksFolder(Project& /*project*/, const std::string& /*folder*/) const { return false; }
    /// Whether a file that it claims is only ever included, although its extension does not say so.
    virtual bool isHeader(const SourceFile& /*file*/) const { return false; }

    /// Adds the compilations that the engine makes of a file, each from `plan`. Throws `LimitExceeded`.
    virtual void addPlans(Project& project, Plan plan, FilePlans& plans) const = 0;
    /// The path of a file that the engine's virtual paths lead to, or empty.
    virtual std::string findInclude(Project& /*project*/, const LostInclude& /*include*/) const { return {}; }
    /// What takes the place of a header that the engine ships; null for any other name.
    virtual const SourceFile* findStandIn(FileStore& /*files*/, std::string_view /*spelling*/) const {
        return nullptr;
    }
    /// For a name that only the engine's generated code declares, the stand-in for that code; else empty.
    virtual std::string_view standInForGenerated(std::string_view /*name*/) const { return {}; }

    /// Whether a walk should leave out this entry of a folder.
    virtual bool generates(std::span<const disk::Entry> /*entries*/, std::string_view /*name*/) const {
        return false;
    }
    /// Whether the engine overwrites the file, so that a fix there would be lost.
    virtual bool replaces(std::string_view /*path*/) const { return false; }
    /// How to have the real headers read in place of the stand-ins.
    virtual std::string_view helpWithHeaders() const {
        return "give their folder under `[shader] include-directories`";
    }
    /// A line of `[shader.include-mappings]` that `init` suggests; or empty.
    virtual std::string_view suggestedMapping() const { return {}; }

protected:
    ~Dialect() = default;
};

/// A file of a dialect's `stand_ins` folder, named as in `unity/cg.hlsl`. Its macros yield to real ones.
const SourceFile& standIn(FileStore& files, std::string_view name);
/// For a header of which nothing needs declaring.
const SourceFile& emptyStandIn(FileStore& files);

/// For an engine that compiles with FXC, unless the settings say otherwise.
void presumeFxc(Job& job);

/// The dialect whose project or package is nearest above the folder, or null.
const Dialect* dialectOfFolder(Project& project, const std::string& folder);

} // namespace clippy
