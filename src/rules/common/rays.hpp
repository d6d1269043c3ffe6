#pragma once

#include "rules/frame/context.hpp"

/// What the ray-tracing rules share.
namespace clippy::rules {

/// The value of a name such as `RAY_FLAG_FORCE_OPAQUE`.
std::uint32_t flagNamed(std::string_view name);

/// A call of `TraceRay`, `TraceRayInline` or `dx::HitObject::TraceRay`.
struct Trace {
    const Instance& instance;
    Index index;
    const Expr& call;
    /// The flags that are set on every path, a query's template argument included.
    std::uint32_t flags = 0;
    /// No others can be set.
    bool areFlagsKnown = false;

    bool isInline() const { return call.is(Builtin::TraceRayInline); }
    bool has(std::string_view flag) const { return (flags & flagNamed(flag)) != 0; }
    /// From 0 for the acceleration structure.
    const Expr& argument(std::size_t position) const { return *call.arguments()[position]; }
    Values valuesOf(std::size_t position) const {
        return instance.body.argument(instance.body[index], position + (call.hasReceiver ? 1 : 0));
    }
};

std::vector<Trace> findTraces(Context& context);

/// The calls of methods on the query that an inline trace starts.
std::vector<Index> usesOfQuery(Context& context, const Trace& trace);

struct PipelineConfig {
    const sema::Variable* variable = nullptr;
    std::int64_t depth = 0;
    std::int64_t flags = 0;
};

/// The source's pipeline-config subobject, if it has exactly one.
std::optional<PipelineConfig> findPipelineConfig(const sema::Program& program);

} // namespace clippy::rules
