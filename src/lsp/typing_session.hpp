#pragma once

#include "lint/run.hpp"

namespace clippy::lsp {

/// Keeps the headers of the shader that was last linted, lexed and expanded, for the next keystroke.
class TypingSession {
public:
    /// `options` name one shader. With `isProvisional`, only its own text has changed since its last lint,
    /// and it will be linted afresh at the next pause.
    std::shared_ptr<lint::Session> sessionFor(const lint::RunOptions& options, bool isProvisional);

private:
    std::string shader_;
    std::shared_ptr<lint::Session> session_;
    std::size_t revisedBytes_ = 0;
    std::size_t revisions_ = 0;
};

} // namespace clippy::lsp
