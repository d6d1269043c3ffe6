#include "lsp/inbox.hpp"

#include "lsp/transport.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

Message unreadable(Json id, ErrorCode code, const std::string& why) {
    return {.id = std::move(id), .error = ProtocolError(code, why)};
}

Message parseMessage(const std::string& body) {
    Json json = Json::parse(body, nullptr, false);
    if (json.is_discarded())
        json = Json::parse(repairUnicode(body), nullptr, false);
    if (json.is_discarded())
        return unreadable({}, ErrorCode::Parse, "the message is not valid JSON");
    const Json& id = member(json, {"id"});
    if (!id.is_null() && !id.is_number() && !id.is_string())
        return unreadable({}, ErrorCode::InvalidRequest, "`id` must be a number or a string");
    const Json& method = member(json, {"method"});
    if (method.is_string())
        return Message{id,
                       method.get<std::string>(),
                       json.contains("params") ? std::move(json.at("params")) : Json(),
                       {}};
    if (json.contains("result") || json.contains("error"))
        return {.id = id, .params = member(json, {"result"}), .isResponse = true};
    return unreadable(id, ErrorCode::InvalidRequest, "the message must be an object with a `method`");
}

Message nextMessage(std::FILE* input) {
    try {
        const std::optional<std::string> body = readMessage(input);
        return body ? parseMessage(*body) : Message{.method = "exit"};
    } catch (const std::exception& error) {
        return unreadable({}, ErrorCode::Parse, error.what());
    }
}

} // namespace

Inbox::Inbox(std::FILE* input) : reader_([this, input] { readAll(input); }) {}

std::optional<Message> Inbox::take(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    if (!arrived_.wait_for(lock, patience, [&] { return !waiting_.empty(); }))
        return std::nullopt;
    Message message = std::move(waiting_.front());
    waiting_.pop_front();
    return message;
}

void Inbox::awaitMessage(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    arrived_.wait_for(lock, patience, [&] { return !waiting_.empty(); });
}

bool Inbox::isEmpty() const {
    const std::lock_guard lock(mutex_);
    return waiting_.empty();
}

bool Inbox::holdsEdit() const {
    const std::lock_guard lock(mutex_);
    return std::ranges::any_of(
        waiting_, [](const Message& message) { return message.method == "textDocument/didChange"; });
}

bool Inbox::holdsCancellationOf(const Json& id) const {
    const std::lock_guard lock(mutex_);
    return std::ranges::any_of(waiting_, [&](const Message& message) {
        return message.method == "$/cancelRequest" && member(message.params, {"id"}) == id;
    });
}

void Inbox::readAll(std::FILE* input) {
    for (bool isLast = false; !isLast;) {
        Message message = nextMessage(input);
        isLast = message.method == "exit";
        const std::lock_guard lock(mutex_);
        waiting_.push_back(std::move(message));
        arrived_.notify_one();
    }
}

} // namespace clippy::lsp
