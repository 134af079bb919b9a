// Rules for cells that smooth level sets cut. Each call refills its rules, any of which may be nullptr.
#ifndef SBC_CUT_HPP
#define SBC_CUT_HPP

#include "level_set.hpp"
#include "rule.hpp"

namespace sbc {
namespace detail {

inline void cut_cells(Rule *volume, Rule *surface, const Mesh &mesh, Range cells, const LevelSet &phi,
                      const LevelSet *psi, const Options &options) {
    Relay relay;
    const LevelSetInCall first(&phi, relay), second(psi, relay);
    check(sbc_rule_build_cut_cells(handle_of(volume), handle_of(surface), mesh.get(), cells.first, cells.count,
                                   first.get(), second.get(), options.get()),
          &relay);
}

}  // namespace detail

/// The volume has the parts below and above, and the surface has normals that point above.
inline void build_cut(Rule *volume, Rule *surface, const Region &region, const LevelSet &phi,
                      const Options &options = {}) {
    detail::check(sbc_rule_build_cut(detail::handle_of(volume), detail::handle_of(surface), region.get(), phi.get(),
                                     nullptr, options.get()));
}

/// The volume has four parts: add 1 where phi is above, and 2 where psi is. So has the surface: phi's zero set where
/// psi is below, then above; psi's where phi is below, then above.
inline void build_cut(Rule *volume, Rule *surface, const Region &region, const LevelSet &phi, const LevelSet &psi,
                      const Options &options = {}) {
    detail::check(sbc_rule_build_cut(detail::handle_of(volume), detail::handle_of(surface), region.get(), phi.get(),
                                     detail::if_set(psi.get(), "psi"), options.get()));
}

/// Each cell's parts in turn.
inline void build_cut_cells(Rule *volume, Rule *surface, const Mesh &mesh, Range cells, const LevelSet &phi,
                            const Options &options = {}) {
    detail::cut_cells(volume, surface, mesh, cells, phi, nullptr, options);
}

inline void build_cut_cells(Rule *volume, Rule *surface, const Mesh &mesh, Range cells, const LevelSet &phi,
                            const LevelSet &psi, const Options &options = {}) {
    detail::cut_cells(volume, surface, mesh, cells, phi, &psi, options);
}

/// As Rule::build_boundary, with side s of part k as part 2 k + s.
inline void build_cut_boundary(Rule *rule, const Region &region, const LevelSet &phi, const Options &options = {}) {
    detail::check(
        sbc_rule_build_cut_boundary(detail::handle_of(rule), region.get(), phi.get(), nullptr, options.get()));
}

/// Side s of part k is part 4 k + s.
inline void build_cut_boundary(Rule *rule, const Region &region, const LevelSet &phi, const LevelSet &psi,
                               const Options &options = {}) {
    detail::check(sbc_rule_build_cut_boundary(detail::handle_of(rule), region.get(), phi.get(),
                                              detail::if_set(psi.get(), "psi"), options.get()));
}

/// For crack-tip enrichment. The crack is where phi = 0 and psi < 0, and the front where both vanish.
inline void build_crack(Rule *volume, Rule *surface, Rule *front, const Region &region, const LevelSet &phi,
                        const LevelSet &psi, const Options &options = {}) {
    detail::check(sbc_rule_build_crack(detail::handle_of(volume), detail::handle_of(surface), detail::handle_of(front),
                                       region.get(), phi.get(), psi.get(), options.get()));
}

}  // namespace sbc

#endif
