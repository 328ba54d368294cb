// A random compute stage whose threads work together.
#pragma once

#include "body.hpp"

namespace random_test {

class TeamworkWriter {
public:
    explicit TeamworkWriter(std::uint64_t seed) : dice_(seed) {}

    /// Its buffers are its own, so it can follow any effect.
    std::string write() && {
        body_.line("uint trace = stir(teamwork_out[worker], party);");
        body_.line("if (seat < 4u) { tallies[seat] = {}; }");
        pass_round();
        for (int i = dice_.roll(2, 5); i > 0; --i) {
            step(0);
        }
        body_.line("barrier();");
        body_.line(
            "teamwork_out[worker] = stir(trace, digest(tallies[seat % 4u].count) + digest(tallies[seat % 4u].sum));");
        return fmt::format(R"(#include <vfx/compute.hpp>
namespace teamwork {{
struct Tally {{ uint count; int sum; }};
template <class T> T add_through(T& cell, T value) {{ return atomic_add(cell, value); }}
template <int N> uint hand_on(array<uint, N>& ring, uint seat, uint value, uint by) {{
    ring[seat] = value;
    barrier();
    const uint taken = ring[(seat + by) % uint(N)];
    barrier();
    return taken;
}}
VFX_COMPUTE({0}) void work_together(VFX_THREAD_INDEX uint worker, VFX_LOCAL_INDEX uint seat, VFX_GROUP_INDEX uint party,
    VFX_SHARED array<uint, {0}>& ring, VFX_SHARED array<Tally, 4>& tallies, VFX_COUNT(64) RWBuffer<uint> teamwork_out,
    VFX_COUNT(64) RWBuffer<Tally> teamwork_tallies) {{
{1}}}
}}
)",
                           threads_, body_.text);
    }

private:
    void pass_round() {
        body_.line(fmt::format("trace = stir(trace, hand_on(ring, seat, trace, {}u));", dice_.roll(1, 9)));
    }

    void atomic() {
        const bool is_signed = dice_.chance(0.5);
        const std::string cell = fmt::format("{}[{}].{}", dice_.one_of({"tallies", "teamwork_tallies"}),
                                             traced_index(dice_, 4), is_signed ? "sum" : "count");
        const std::string name =
            dice_.one_of({"atomic_add", "atomic_min", "atomic_max", "atomic_and", "atomic_or", "atomic_xor",
                          "atomic_exchange", "atomic_compare_exchange", "add_through"});
        const Type type = numeric(is_signed ? Scalar::Int : Scalar::Uint);
        const std::string expected = name == "atomic_compare_exchange" ? "0, " : "";
        const std::string call = fmt::format("{}({}, {}{})", name, cell, expected, traced_number(dice_, type));
        const std::string code = dice_.chance(0.6) ? "trace = stir(trace, digest(" + call + "));" : call + ";";
        body_.line(dice_.chance(0.4) ? "if (trace % 3u != 0u) { " + code + " }" : code);
    }

    void step(int depth) {
        const int kind = dice_.roll(0, depth < 2 ? 5 : 3);
        if (kind < 4) {
            return kind < 3 ? atomic() : pass_round();
        }
        body_.line(kind == 4 ? "if (party % 2u == 0u) {"
                             : fmt::format("for (uint lap{0} = 0u; lap{0} <= party % 3u; ++lap{0}) {{", depth));
        for (int i = dice_.roll(1, 2); i > 0; --i) {
            step(depth + 1);
        }
        body_.line("}");
    }

    Dice dice_;
    int threads_ = 8 << dice_.roll(0, 3);
    Body body_;
};

} // namespace random_test
