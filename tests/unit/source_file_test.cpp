#include "source/source_file.hpp"

#include <gtest/gtest.h>

namespace clippy {
namespace {

TEST(SourceFile, CountsColumnsAndSavedBytesAlongLongLines) {
    using Form = Encoding::Form;
    std::string line;
    for (int count = 0; count < 300; ++count)
        line += "a\xC3\xA9\xE2\x82\xAC ";
    const std::string text = line + '\n' + line;
    for (const Encoding encoding : {Encoding{Form::Utf8, true}, Encoding{Form::Utf16Be, true},
                                    Encoding{Form::Utf32Le, true}, Encoding{Form::Windows1252, false}}) {
        const SourceFile file("a.hlsl", {text, encoding}, SourceFile::Maker::Linter);
        LineColumn expected;
        for (std::uint32_t offset = 0; offset <= text.size(); ++offset) {
            if (isContinuationByte(text[offset]))
                continue;
            ASSERT_EQ(file.position(offset).line, expected.line);
            ASSERT_EQ(file.position(offset).column, expected.column);
            ASSERT_EQ(file.savedOffset(offset), encode(text.substr(0, offset), encoding).size());
            expected =
                text[offset] == '\n' ? LineColumn{2, 1} : LineColumn{expected.line, expected.column + 1};
        }
    }
}

} // namespace
} // namespace clippy
