#include "vfxgen/draw/atomics.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace vfxgen::draw {

AtomicOrder read_atomic_order(std::span<const ir::Word> log, std::uint32_t room) {
    AtomicOrder order;
    for (; !log.empty(); log = log.subspan(room + 1)) {
        const std::span<const ir::Word> kept = log.subspan(1, std::min(log[0], room));
        order.emplace_back(kept.begin(), kept.end()).resize(std::min(log[0], room + 1));
    }
    return order;
}

/// The changes are the edges of a graph of values, and an order is a walk along every edge once. By Euler there is one
/// if all edges can be reached, and each value is left as often as it is entered, but for the two ends.
std::optional<ir::Word> AtomicChains::Chain::end() const {
    std::unordered_map<ir::Word, int> surplus{{first, 1}};
    std::unordered_map<ir::Word, Words> unreached;
    for (const auto& [old, result] : changes) {
        --surplus[old];
        ++surplus[result];
        unreached[old].push_back(result);
    }
    for (Words frontier{first}; !frontier.empty();) {
        const auto edges = unreached.extract(frontier.back());
        frontier.pop_back();
        if (edges) {
            frontier.insert(frontier.end(), edges.mapped().begin(), edges.mapped().end());
        }
    }
    std::erase_if(surplus, [](const auto& each) { return each.second == 0; });
    return unreached.empty() && surplus.size() == 1 ? std::optional(surplus.begin()->first) : std::nullopt;
}

void AtomicChains::add(Cell cell, ir::Word present, ir::Word old, ir::Word result) {
    Chain& chain = chains_.try_emplace(cell, Chain{present, present}).first->second;
    // A plain store has come between, which is no race if one thread has the cell to itself.
    if (chain.latest != present) {
        broken_ = chain.end() ? broken_ : cell;
        chain = {present};
    }
    chain.changes.emplace_back(old, result);
    chain.latest = result;
}

std::optional<AtomicChains::Cell> AtomicChains::settle(const Store& store) {
    for (const auto& [cell, chain] : std::exchange(chains_, {})) {
        if (const std::optional<ir::Word> last = chain.end()) {
            store(cell, chain.latest, *last);
        } else {
            broken_ = cell;
        }
    }
    return std::exchange(broken_, std::nullopt);
}

} // namespace vfxgen::draw
