// The ownership of a C handle.
#ifndef SBC_HANDLE_HPP
#define SBC_HANDLE_HPP

#include "error.hpp"

namespace sbc::detail {

/// The handle is made when it is first filled. Until then it is NULL, which the library reads as unset or as the
/// defaults.
template <class T, T *(*make)(), void (*end)(T *), sbc_status (*copy)(T *, const T *)>
class Handle {
public:
    Handle() noexcept = default;
    Handle(const Handle &other) : Handle() { *this = other; }
    Handle(Handle &&other) noexcept : pointer_(std::exchange(other.pointer_, nullptr)) {}
    ~Handle() {
        if (pointer_) end(pointer_);
    }

    Handle &operator=(const Handle &other) {
        if (!other.pointer_) return *this = Handle();
        if (this != &other) check(copy(get(), other.pointer_));
        return *this;
    }
    Handle &operator=(Handle &&other) noexcept {
        Handle taken(std::move(other));
        std::swap(pointer_, taken.pointer_);
        return *this;
    }

    const T *get() const noexcept { return pointer_; }
    T *get() {
        if (!pointer_ && !(pointer_ = make())) throw Error(Status::memory, "sbc: out of memory");
        return pointer_;
    }

    /// If the caller's arrays are refused, the object is left unset, as it is when the library refuses them.
    template <class Call>
    void fill(Call &&call) {
        sbc_status status;
        try {
            status = call(get());
        } catch (...) {
            *this = Handle();
            throw;
        }
        check(status);
    }

private:
    T *pointer_ = nullptr;
};

/// For an output that may be left out.
template <class Owner>
auto handle_of(Owner *owner) {
    return owner ? owner->get() : nullptr;
}

/// For an input where NULL would mean that there is none.
template <class T>
const T *if_set(const T *handle, const char *name) {
    if (!handle) refuse(name, "it is unset");
    return handle;
}

}  // namespace sbc::detail

#endif
