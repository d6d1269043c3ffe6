// The module's functions. The worker fills two buffers, calls `answer`, and reads a string that ends in a
// zero.
#include "requests.hpp"

#include <utility>

namespace {

std::string request;
std::string source;
std::string reply;

} // namespace

[[clang::export_name("requestBuffer")]] char* requestBuffer(std::size_t size) {
    request.resize(size);
    return request.data();
}

[[clang::export_name("sourceBuffer")]] char* sourceBuffer(std::size_t size) {
    source.resize(size);
    return source.data();
}

[[clang::export_name("answer")]] const char* answer() {
    reply = clippy::playground::answer(request, std::exchange(source, {}));
    return reply.c_str();
}
