#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace clippy::own_build {

/// Names point into the text that was read, and are compared in any case, as MSBuild mostly does.
struct XmlElement {
    std::string_view name;
    std::size_t offset = 0;
    std::vector<std::pair<std::string_view, std::string>> attributes;
    std::string text;
    std::vector<XmlElement> children;

    bool is(std::string_view wanted) const;
    /// Empty if it has none.
    std::string_view attribute(std::string_view wanted) const;
};

/// The root element. It knows no DTD and no namespaces. Throws `Fault`.
XmlElement parseXml(std::string_view text);

} // namespace clippy::own_build
