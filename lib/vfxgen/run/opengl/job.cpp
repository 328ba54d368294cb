#include "vfxgen/run/opengl/job.hpp"

#include <algorithm>
#include <concepts>
#include <stdexcept>
#include <tuple>

namespace vfxgen::opengl {
namespace {

template <class T, class Wanted>
concept Is = std::same_as<std::remove_const_t<T>, Wanted>;

// The structured bindings stop compiling when a struct gains a field.

auto fields_of(Is<Shader> auto& value) {
    auto& [path, text] = value;
    return std::tie(path, text);
}

auto fields_of(Is<NamedSlot> auto& value) {
    auto& [name, kind, slot] = value;
    return std::tie(name, kind, slot);
}

auto fields_of(Is<Program> auto& value) {
    auto& [profile, vertex, geometry, fragment, slots, captured] = value;
    return std::tie(profile, vertex, geometry, fragment, slots, captured);
}

auto fields_of(Is<State> auto& value) {
    auto& [inputs, vertex_stride, instance_stride, render, orientation, clip, provoking] = value;
    return std::tie(inputs, vertex_stride, instance_stride, render, orientation, clip, provoking);
}

auto fields_of(Is<Job> auto& value) {
    auto& [task, program, state, draw, bindings, frame, table, result_words] = value;
    return std::tie(task, program, state, draw, bindings, frame, table, result_words);
}

auto fields_of(Is<Answer> auto& value) {
    auto& [status, text, obstacle, words, frame, buffers] = value;
    return std::tie(status, text, obstacle, words, frame, buffers);
}

// Of the values that all APIs share, only what OpenGL uses.

auto fields_of(Is<gpu::Draw> auto& draw) {
    return std::tie(draw.vertices, draw.instances, draw.indices, draw.count, draw.instance_count, draw.first_vertex);
}

auto fields_of(Is<gpu::Binding> auto& binding) {
    return std::tie(binding.kind, binding.slot, binding.words, binding.image, binding.sampler);
}
auto fields_of(Is<gpu::Image> auto& image) { return std::tie(image.shape, image.size, image.levels); }

auto fields_of(Is<gpu::Frame> auto& frame) { return std::tie(frame.width, frame.height, frame.color, frame.depth); }

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

template <class T>
concept List = requires(T list) { list.resize(0); };

class Writer {
public:
    template <class T> void write(const T& value) {
        if constexpr (Plain<T>) {
            write_bytes(&value, sizeof value);
        } else if constexpr (List<T>) {
            write(value.size());
            write_items(value);
        } else {
            std::apply([&](const auto&... fields) { (write(fields), ...); }, fields_of(value));
        }
    }

    void write(const std::shared_ptr<const gpu::Image>& image) {
        write(image != nullptr);
        if (image) {
            write(*image);
        }
    }

    std::string take() { return std::move(message_); }

private:
    template <List T> void write_items(const T& list) {
        if constexpr (Plain<typename T::value_type>) {
            write_bytes(list.data(), list.size() * sizeof list[0]);
        } else {
            std::ranges::for_each(list, [&](const auto& item) { write(item); });
        }
    }

    void write_bytes(const void* first, std::size_t count) { message_.append(static_cast<const char*>(first), count); }

    std::string message_;
};

class Reader {
public:
    explicit Reader(std::string_view message) : unread_(message) {}

    template <class T> void read(T& value) {
        if constexpr (Plain<T>) {
            read_bytes(&value, sizeof value);
        } else if constexpr (List<T>) {
            std::size_t size = 0;
            read(size);
            value.resize(size);
            read_items(value);
        } else {
            std::apply([&](auto&... fields) { (read(fields), ...); }, fields_of(value));
        }
    }

    void read(std::shared_ptr<const gpu::Image>& image) {
        bool is_there = false;
        read(is_there);
        if (is_there) {
            gpu::Image found;
            read(found);
            image = std::make_shared<const gpu::Image>(std::move(found));
        }
    }

private:
    template <List T> void read_items(T& list) {
        if constexpr (Plain<typename T::value_type>) {
            read_bytes(list.data(), list.size() * sizeof list[0]);
        } else {
            std::ranges::for_each(list, [&](auto& item) { read(item); });
        }
    }

    void read_bytes(void* first, std::size_t count) {
        if (count > unread_.size()) {
            throw std::logic_error("vfxgen and vfxgen-opengl come from different builds");
        }
        unread_.copy(static_cast<char*>(first), count);
        unread_.remove_prefix(count);
    }

    std::string_view unread_;
};

template <class T> std::string written(const T& value) {
    Writer writer;
    writer.write(value);
    return writer.take();
}

template <class T> T read_from(const std::string& message) {
    T value;
    Reader(message).read(value);
    return value;
}

} // namespace

std::string to_message(const Job& job) { return written(job); }
std::string to_message(const Answer& answer) { return written(answer); }
Job job_in(const std::string& message) { return read_from<Job>(message); }
Answer answer_in(const std::string& message) { return read_from<Answer>(message); }

} // namespace vfxgen::opengl
