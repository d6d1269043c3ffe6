// Changing bytes mostly gives syntax errors. Changing whole words and lines gets through to the analyses.
#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t maxSize);

namespace {

constexpr std::array numbers = {
    "0",          "1",          "2",          "-1",    "3",       "31",    "32",
    "64",         "1024",       "65535",      "65536", "1e38",    "0.5",   "1.#INF",
    "2147483647", "2147483648", "0xFFFFFFFF", "(0/0)", "(1<<63)", "1e300", "9223372036854775807"};
constexpr std::array operators = {"+", "-", "*", "/",  "%",  "<<", ">>", "&",
                                  "|", "^", "<", "==", "!=", "&&", ",",  "="};
/// `@` stands for what is wrapped, and `$` for a word of the shader.
constexpr std::array statementForms = {"if ($) { @ }",
                                       "if ($ < $) return; @",
                                       "if ($ == 0) {} else { @ }",
                                       "for (int k = 0; k < $; ++k) { @ }",
                                       "for (uint k = $; k > 0; k >>= 1) { @ if ($) continue; }",
                                       "while ($) { @ if ($) break; }",
                                       "do { @ } while ($);",
                                       "switch ($) { case 0: @ default: break; }",
                                       "$ = $; @",
                                       "\n#if $\n@\n#endif\n"};
constexpr std::array wordForms = {"@[$]",        "@.x",       "@.yx",  "@.$",     "@($)", "@()",
                                  "($ ? @ : $)", "(($)@)",    "@ + $", "-@",      "@++",  "$(@, $)",
                                  "$(@)",        "@<$>",      "@[2]",  "(@ = $)", "@, $", "",
                                  "{@}",         "sizeof(@)", "$::@",  "@ @",     "@[]",  "inout @"};

bool isWordCharacter(char c) {
    return clippy::isLower(c) || clippy::isUpper(c) || clippy::isDigit(c) || c == '_';
}

class Mutator {
public:
    Mutator(std::string_view text, unsigned seed) : text_(text), dice_(seed) {}

    /// New words and lines come from `donor`, which may be the text itself.
    std::string run(std::string_view donor) {
        switch (below(8)) {
        case 0: return replaced(lineOf(text_), "");
        case 1: return replaced(lineOf(text_).substr(0, 0), lineOf(donor));
        case 2: return wrapped(lineOf(text_), pick(statementForms), donor);
        case 3: return wrapped(wordOf(text_), pick(wordForms), donor);
        case 4: return replaced(nextOf("0123456789"), pick(numbers));
        case 5: return replaced(nextOf("+-*/%<>&|^="), pick(operators));
        default: return replaced(wordOf(text_), wordOf(donor));
        }
    }

private:
    std::size_t below(std::size_t bound) { return bound == 0 ? 0 : dice_() % bound; }

    template <class Options>
    std::string_view pick(const Options& options) {
        return options[below(options.size())];
    }

    std::string_view lineOf(std::string_view text) {
        text.remove_prefix(text.rfind('\n', below(text.size())) + 1);
        return text.substr(0, text.find('\n') + 1);
    }

    std::string_view wordOf(std::string_view text) {
        auto first = std::find_if(text.begin() + static_cast<std::ptrdiff_t>(below(text.size())), text.end(),
                                  isWordCharacter);
        while (first != text.begin() && isWordCharacter(first[-1]))
            --first;
        return {first, std::find_if_not(first, text.end(), isWordCharacter)};
    }

    std::string_view nextOf(std::string_view characters) {
        const std::size_t first =
            std::min(text_.find_first_of(characters, below(text_.size())), text_.size());
        return text_.substr(first, text_.find_first_not_of(characters, first) - first);
    }

    std::string replaced(std::string_view part, std::string_view replacement) const {
        return std::string(text_).replace(static_cast<std::size_t>(part.data() - text_.data()), part.size(),
                                          replacement);
    }

    std::string wrapped(std::string_view part, std::string_view form, std::string_view donor) {
        std::string filled;
        for (const char c : form)
            filled += c == '@' ? part : c == '$' ? wordOf(donor) : std::string_view(&c, 1);
        return replaced(part, filled);
    }

    std::string_view text_;
    std::minstd_rand dice_;
};

std::string_view asText(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

std::size_t store(const std::string& text, std::uint8_t* out, std::size_t maxSize) {
    const std::size_t size = std::min(text.size(), maxSize);
    std::copy_n(text.begin(), size, out);
    return size;
}

} // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t maxSize,
                                               unsigned seed) {
    constexpr unsigned oneInBytewise = 8;
    if (size == 0 || seed % oneInBytewise == 0)
        return LLVMFuzzerMutate(data, size, maxSize);
    return store(Mutator(asText(data, size), seed).run(asText(data, size)), data, maxSize);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* data, std::size_t size,
                                                 const std::uint8_t* other, std::size_t otherSize,
                                                 std::uint8_t* out, std::size_t maxSize, unsigned seed) {
    return size == 0 ? 0
                     : store(Mutator(asText(data, size), seed).run(asText(other, otherSize)), out, maxSize);
}
