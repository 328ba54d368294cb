#pragma once

#include "vfxgen/ir/module.hpp"

#include <functional>
#include <span>

namespace vfxgen::cpu {

/// Memory that holds values of one type as C++ lays them out.
class NativeValue {
public:
    NativeValue(const ir::Module& module, ir::Type type, std::size_t count = 1);

    /// The number of scalars in all the values.
    std::size_t size() const { return places_.size() * count_; }
    void* address() { return blocks_.data(); }
    bool holds(const void* place) const {
        return std::less_equal<>()(static_cast<const void*>(blocks_.data()), place) &&
               std::less<>()(place, static_cast<const void*>(blocks_.data() + blocks_.size()));
    }
    void write(std::span<const ir::Word> words);
    void read(std::span<ir::Word> words) const;

private:
    struct Place {
        std::uint32_t offset;
        std::uint32_t bytes;
    };
    struct alignas(64) Block {
        std::byte bytes[64];
    };

    void add_places(const ir::Module& module, ir::Type type, std::uint32_t offset);

    std::size_t count_;
    std::size_t stride_;
    std::vector<Place> places_;
    std::vector<Block> blocks_;
};

} // namespace vfxgen::cpu
