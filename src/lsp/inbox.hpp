#pragma once

#include "lsp/protocol.hpp"
#include "support/thread.hpp"

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>

namespace clippy::lsp {

struct Message {
    /// Null for a notification.
    Json id;
    std::string method;
    Json params;
    /// Why it could not be read.
    std::optional<ProtocolError> error;
    /// It answers the server's request `id`, and `params` is its result.
    bool isResponse = false;
};

/// Reads messages on a thread of its own, so that the server can see what has arrived while it worked. The
/// last message is always `exit`, which the end of the input stands for too; the destructor waits for it.
class Inbox {
public:
    explicit Inbox(std::FILE* input);

    std::optional<Message> take(std::chrono::milliseconds patience);

    void awaitMessage(std::chrono::milliseconds patience);
    bool isEmpty() const;
    /// Whether a message is waiting that makes the present findings stale.
    bool holdsEdit() const;
    bool holdsCancellationOf(const Json& id) const;

private:
    void readAll(std::FILE* input);

    mutable std::mutex mutex_;
    std::condition_variable arrived_;
    std::deque<Message> waiting_;
    Thread reader_;
};

} // namespace clippy::lsp
