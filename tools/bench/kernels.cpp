// Generated C++ beside the same kernels written with GLM. Both get the same inputs, and must give the same results.
#include "by_hand/kernels.hpp"
#include "chain.gen.hpp"
#include "dissolve.gen.hpp"
#include "stretch.gen.hpp"
#include "vfxgen/support/random.hpp"

#include <array>
#include <benchmark/benchmark.h>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

constexpr std::size_t calls = 4096;

struct Generated {
    using Vec2 = vfx::float2;
    using Vec3 = vfx::float3;
    using Sprite = stretch::Sprite;
    using View = stretch::View;
    using Stretch = stretch::Stretch;
    static constexpr auto stretched_corner = stretch::stretched_corner;
    static constexpr auto dissolve_curl = dissolve::dissolve_curl;
    static constexpr auto march_link = chain::march_link;
};

struct ByHand {
    using Vec2 = glm::vec2;
    using Vec3 = glm::vec3;
    using Sprite = by_hand::Sprite;
    using View = by_hand::View;
    using Stretch = by_hand::Stretch;
    static constexpr auto stretched_corner = by_hand::stretched_corner;
    static constexpr auto dissolve_curl = by_hand::dissolve_curl;
    static constexpr auto march_link = by_hand::march_link;
};

/// One call's arguments are taken from these.
template <class Side> struct Input {
    typename Side::Sprite sprite;
    typename Side::Vec2 uv;
    typename Side::Vec3 from, toward;
    float size;
};

template <class Side> struct Work {
    using Vec3 = typename Side::Vec3;

    explicit Work(bool freeform) : stretch{2, 0.08F, 0.5F, freeform, true, {0.1F, 0.2F, 0.3F}} {
        vfxgen::Random random(1);
        const auto number = [&](double lo, double hi) { return static_cast<float>(random.between(lo, hi)); };
        const auto three = [&](double lo, double hi) { return Vec3{number(lo, hi), number(lo, hi), number(lo, hi)}; };
        for (std::size_t i = 0; i < calls; ++i) {
            inputs.push_back({{three(-3, 3), three(-5, 5), three(0.1, 1), number(-3, 3)},
                              {number(0, 1), number(0, 1)},
                              normalize(three(-1, 1)),
                              three(-1, 1),
                              number(0.5, 2)});
        }
    }

    typename Side::View view{{0, 1, -8}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 0}, false};
    typename Side::Stretch stretch;
    std::vector<Input<Side>> inputs;
    std::vector<Vec3> results{calls};
};

template <class Side, class Kernel> void run(Work<Side>& work, Kernel kernel) {
    benchmark::DoNotOptimize(&work); // The settings are not constants to the compiler.
    for (std::size_t i = 0; i < calls; ++i) {
        work.results[i] = kernel(Side(), work, work.inputs[i]);
    }
    benchmark::ClobberMemory();
}

template <class Side, class Kernel> void add(const std::string& name, const Work<Side>& work, Kernel kernel) {
    benchmark::RegisterBenchmark(name.c_str(), [own = work, kernel](benchmark::State& state) mutable {
        for ([[maybe_unused]] const auto pass : state) {
            run(own, kernel);
        }
    })->Unit(benchmark::kMicrosecond);
}

template <class Kernel> void compare(const std::string& name, Kernel kernel, bool freeform = false) {
    Work<Generated> generated(freeform);
    Work<ByHand> by_hand(freeform);
    run(generated, kernel);
    run(by_hand, kernel);
    for (std::size_t i = 0; i < calls; ++i) {
        const glm::vec3 other = by_hand.results[i];
        const bool agrees = distance(generated.results[i], vfx::float3(other.x, other.y, other.z)) < 1e-3F;
        if (!agrees) {
            throw std::runtime_error(name + ": the results differ for input " + std::to_string(i));
        }
    }
    add("generated/" + name, generated, kernel);
    add("by_hand/" + name, by_hand, kernel);
}

} // namespace

int main(int argc, char** argv) try {
    benchmark::Initialize(&argc, argv);
    const auto corner = [](auto side, const auto& work, const auto& input) {
        return side.stretched_corner(input.sprite, work.view, work.stretch, input.uv);
    };
    compare("stretch", corner);
    compare("stretch_freeform", corner, true);
    compare("dissolve",
            [](auto side, const auto&, const auto& input) { return side.dissolve_curl(input.uv, input.size); });
    compare("chain", [](auto side, const auto&, const auto& input) {
        const auto hit = side.march_link(input.from, input.toward, input.size);
        return hit.position + hit.normal;
    });
    benchmark::RunSpecifiedBenchmarks();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
