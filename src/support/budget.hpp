#pragma once

#include <cstddef>

namespace clippy {

/// Counts work that may outgrow its input against one of the limits.
class Budget {
public:
    explicit constexpr Budget(std::size_t limit) : limit_(limit) {}

    /// False once more than the limit has been spent.
    [[nodiscard]] bool spend(std::size_t steps) { return (spent_ += steps) <= limit_; }
    std::size_t limit() const { return limit_; }
    std::size_t spent() const { return spent_; }

private:
    std::size_t limit_;
    std::size_t spent_ = 0;
};

} // namespace clippy
