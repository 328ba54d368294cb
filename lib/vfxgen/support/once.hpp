#pragma once

#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

namespace vfxgen {

/// A value that the first thread to ask for it makes. If that throws, so does every later request.
template <class T> class Once {
public:
    template <class Make> const T& get(const Make& make) const {
        const std::scoped_lock lock(state_->mutex);
        std::optional<T>& value = state_->value;
        if (state_->failure) {
            std::rethrow_exception(state_->failure);
        }
        try {
            return value ? *value : value.emplace(make());
        } catch (...) {
            state_->failure = std::current_exception();
            throw;
        }
    }

private:
    struct State {
        std::mutex mutex;
        std::optional<T> value;
        std::exception_ptr failure;
    };

    std::unique_ptr<State> state_ = std::make_unique<State>();
};

/// The same for each key.
template <class Key, class T> class OnceEach {
public:
    template <class Make> const T& get(const Key& key, const Make& make) const { return slot(key).get(make); }

private:
    struct State {
        std::mutex mutex;
        std::map<Key, Once<T>> values;
    };

    const Once<T>& slot(const Key& key) const {
        const std::scoped_lock lock(state_->mutex);
        return state_->values[key];
    }

    std::unique_ptr<State> state_ = std::make_unique<State>();
};

} // namespace vfxgen
