#include "project/own_build/xml.hpp"

#include "project/own_build/build_reading.hpp"
#include "support/text.hpp"

#include <charconv>

namespace clippy::own_build {
namespace {

/// The ASCII character that an entity names, or 0.
char characterOfEntity(std::string_view name) {
    constexpr std::pair<std::string_view, char> named[] = {
        {"lt", '<'}, {"gt", '>'}, {"amp", '&'}, {"quot", '"'}, {"apos", '\''}};
    for (const auto& [spelling, character] : named)
        if (name == spelling)
            return character;
    signed char code = 0;
    if (const bool isHex = name.starts_with("#x"); name.starts_with('#'))
        std::from_chars(name.data() + (isHex ? 2 : 1), name.data() + name.size(), code, isHex ? 16 : 10);
    return static_cast<char>(code);
}

void appendUnescaped(std::string& result, std::string_view text) {
    constexpr std::size_t longestEntity = 8;
    for (std::size_t at = 0; (at = text.find('&')) != std::string_view::npos;) {
        result += text.substr(0, at);
        text.remove_prefix(at + 1);
        const std::size_t end = text.substr(0, longestEntity).find(';');
        const char character = end == std::string_view::npos ? '\0' : characterOfEntity(text.substr(0, end));
        result += character != 0 ? character : '&';
        text.remove_prefix(character != 0 ? end + 1 : 0);
    }
    result += text;
}

class XmlParser {
public:
    explicit XmlParser(std::string_view text) : text_(text) {}

    XmlElement root() {
        do
            takeThrough("<", 0, "it holds no XML element");
        while (skipRemark());
        return element(0);
    }

private:
    bool take(std::string_view wanted) {
        const bool isNext = text_.substr(at_).starts_with(wanted);
        at_ += isNext ? wanted.size() : 0;
        return isNext;
    }

    std::string_view takeThrough(std::string_view end, std::size_t opened, const char* complaint) {
        const std::size_t start = at_;
        const std::size_t found = text_.find(end, start);
        if (found == std::string_view::npos)
            throw Fault(opened, complaint);
        at_ = found + end.size();
        return text_.substr(start, found - start);
    }

    void skipBlanks() {
        while (at_ < text_.size() && isBlank(text_[at_]))
            ++at_;
    }

    static bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

    std::string_view name() {
        const std::size_t start = at_;
        while (at_ < text_.size() && !isBlank(text_[at_]) && text_[at_] != '=' && text_[at_] != '/' &&
               text_[at_] != '<' && text_[at_] != '>')
            ++at_;
        const std::string_view found = text_.substr(start, at_ - start);
        skipBlanks();
        return found;
    }

    /// A comment or a declaration, after its `<`.
    bool skipRemark() {
        const std::size_t opened = at_ - 1;
        if (take("!--"))
            takeThrough("-->", opened, "a comment is not closed");
        else if (take("?") || take("!"))
            takeThrough(">", opened, "a tag is not closed");
        return at_ != opened + 1;
    }

    XmlElement element(int depth) {
        XmlElement result;
        result.offset = at_ - 1;
        requireShallow(depth, result.offset);
        result.name = name();
        while (!take(">")) {
            if (take("/>"))
                return result;
            const std::string_view key = name();
            const bool hasValue = take("=");
            skipBlanks();
            const std::string_view quote = text_.substr(at_, 1);
            if (!hasValue || !(take("\"") || take("'")))
                throw Fault(result.offset, "a tag is not well formed");
            appendUnescaped(result.attributes.emplace_back(key, "").second,
                            takeThrough(quote, result.offset, "a quote is not closed"));
            skipBlanks();
        }
        readContent(result, depth);
        return result;
    }

    void readContent(XmlElement& parent, int depth) {
        while (true) {
            const std::string_view text = takeThrough("<", parent.offset, "an element is not closed");
            if (parent.children.empty())
                appendUnescaped(parent.text, text);
            if (take("/"))
                break;
            if (take("![CDATA["))
                parent.text += takeThrough("]]>", parent.offset, "a CDATA section is not closed");
            else if (!skipRemark())
                parent.children.push_back(element(depth + 1));
        }
        if (!parent.is(name()) || !take(">"))
            throw Fault(parent.offset, "an element is not closed");
    }

    std::string_view text_;
    std::size_t at_ = 0;
};

} // namespace

bool XmlElement::is(std::string_view wanted) const {
    return equalsIgnoringCase(name, wanted);
}

std::string_view XmlElement::attribute(std::string_view wanted) const {
    for (const auto& [key, value] : attributes)
        if (equalsIgnoringCase(key, wanted))
            return value;
    return {};
}

XmlElement parseXml(std::string_view text) {
    return XmlParser(text).root();
}

} // namespace clippy::own_build
