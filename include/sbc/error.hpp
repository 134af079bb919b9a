// Statuses as exceptions, and a callback's exception on its way round the library.
#ifndef SBC_ERROR_HPP
#define SBC_ERROR_HPP

#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include "../sbc.h"

namespace sbc {

enum class Status : sbc_status {
    ok = SBC_OK,
    argument = SBC_ERR_ARGUMENT,
    geometry = SBC_ERR_GEOMETRY,
    unsupported = SBC_ERR_UNSUPPORTED,
    limit = SBC_ERR_LIMIT,
    memory = SBC_ERR_MEMORY,
    callback = SBC_ERR_CALLBACK,
    tolerance = SBC_ERR_TOLERANCE,
    io = SBC_ERR_IO,
    internal = SBC_ERR_INTERNAL,
};

/// Any failure. what() names the function, the cause and the culprit.
class Error : public std::runtime_error {
public:
    Error(Status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    Status status() const noexcept { return status_; }

private:
    Status status_;
};

namespace detail {

/// Keeps what a callback threw until the library has returned. Of several cells, the lowest counts.
class Relay {
public:
    template <class Body>
    std::int32_t guard(std::int32_t cell, Body &&body) noexcept {
        try {
            body();
            return 0;
        } catch (...) {
            const std::lock_guard<std::mutex> lock(mutex_);
            if (!caught_ || cell < cell_) {
                caught_ = std::current_exception();
                cell_ = cell;
            }
            return 1;
        }
    }

    std::exception_ptr take() noexcept { return std::exchange(caught_, nullptr); }

    /// For callbacks that an object keeps, which cannot know the call that they serve.
    static Relay &of_this_thread() noexcept {
        static thread_local Relay relay;
        return relay;
    }

private:
    std::mutex mutex_;
    std::exception_ptr caught_;
    std::int32_t cell_ = 0;
};

/// A callable may take the cell as a last argument.
template <class F, class... Arguments, std::enable_if_t<std::is_invocable_v<F &, Arguments...>, int> = 0>
decltype(auto) call_with_cell(F &f, std::int32_t, Arguments... arguments) {
    return f(arguments...);
}

template <class F, class... Arguments, std::enable_if_t<!std::is_invocable_v<F &, Arguments...>, int> = 0>
auto call_with_cell(F &f, std::int32_t cell, Arguments... arguments) -> decltype(f(arguments..., cell)) {
    return f(arguments..., cell);
}

[[noreturn]] inline void fail(sbc_status status, Relay *relay) {
    std::exception_ptr caught = Relay::of_this_thread().take();
    if (relay && !caught) caught = relay->take();
    if (caught && status == SBC_ERR_CALLBACK) std::rethrow_exception(caught);
    throw Error(static_cast<Status>(status), sbc_last_error());
}

inline void check(sbc_status status, Relay *relay = nullptr) {
    if (status != SBC_OK) fail(status, relay);
}

/// For what the library cannot check, which is the length of an array. Each # stands for one of the numbers.
[[noreturn]] inline void refuse(const char *name, const char *fault, std::size_t first = 0, std::size_t second = 0) {
    std::string message = std::string("sbc: ") + name + ": " + fault;
    for (const std::size_t number : {first, second})
        if (const auto at = message.find('#'); at != std::string::npos) message.replace(at, 1, std::to_string(number));
    throw Error(Status::argument, message);
}

inline std::int32_t count_of(std::size_t size, const char *name) {
    if (size > INT32_MAX) refuse(name, "# entries are too many", size);
    return static_cast<std::int32_t>(size);
}

/// A negative count is for the library to refuse.
inline std::size_t size_of(std::int64_t count) noexcept { return count < 0 ? 0 : static_cast<std::size_t>(count); }

}  // namespace detail
}  // namespace sbc

#endif
