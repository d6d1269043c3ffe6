#include "lsp/typing_session.hpp"

namespace clippy::lsp {

std::shared_ptr<lint::Session> TypingSession::sessionFor(const lint::RunOptions& options,
                                                         bool isProvisional) {
    // Each revision stays in memory for as long as the session does.
    constexpr std::size_t mostRevisions = 100;
    constexpr std::size_t mostBytes = std::size_t{4} << 20U;
    const std::string& shader = options.paths.front();
    const auto text = options.overlays.find(shader);
    if (isProvisional && session_ && shader == shader_ && text != options.overlays.end() &&
        ++revisions_ <= mostRevisions && (revisedBytes_ += text->second.text.size()) <= mostBytes) {
        session_->cache.files.revise(shader, text->second);
        return session_;
    }
    session_.reset();
    shader_ = shader;
    revisions_ = revisedBytes_ = 0;
    return session_ = lint::openSession(options);
}

} // namespace clippy::lsp
