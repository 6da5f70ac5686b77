package org.ballast.bsp.fleet;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ballast.model.gate.Gate;
import org.ballast.model.series.Profile;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.jspecify.annotations.Nullable;

/** Units as a BSP gate saw them. A state is held just before the unit's first change, so that its offer can be formulated again. */
final class HeldStates {
    private final Saved.Store store;
    private final Units units;
    private final String prefix;
    private final Map<List<Object>, SortedMap<String, Optional<UnitState>>> byFrame = new HashMap<>();

    /** @param prefix of their keys in the store */
    HeldStates(Saved.Store store, Units units, String prefix) {
        this.store = store;
        this.units = units;
        this.prefix = prefix;
    }

    void restore(Saved.HeldState saved) {
        of(saved.gate()).put(saved.name(), Optional.ofNullable(saved.state()));
    }

    /** By unit; empty for one that offered nothing. */
    SortedMap<String, Optional<UnitState>> of(Gate gate) {
        return byFrame.computeIfAbsent(frame(gate), unused -> new TreeMap<>());
    }

    /** The unit's state at the gate, whether or not it has changed since. */
    Optional<UnitState> at(Gate gate, String name, Settings settings, SortedMap<String, Profile> prices) {
        SortedMap<String, Optional<UnitState>> held = of(gate);
        return held.containsKey(name)
                ? requireNonNull(held.get(name))
                : units.member(name, settings)
                        .filter(member -> member.movesAt(gate, settings))
                        .map(member -> member.stateAt(gate, settings, prices));
    }

    void hold(Gate gate, String name, Settings settings, SortedMap<String, Profile> prices) {
        if (!of(gate).containsKey(name)) {
            put(gate, name, at(gate, name, settings, prices).orElse(null));
        }
    }

    void put(Gate gate, String name, @Nullable UnitState state) {
        var saved = new Saved.HeldState(gate, name, state);
        restore(saved);
        store.put(key(gate, name), saved);
    }

    void drop(Gate gate) {
        of(gate).keySet().forEach(name -> store.put(key(gate, name), null));
        byFrame.remove(frame(gate));
    }

    private static List<Object> frame(Gate gate) {
        return List.of(gate.process(), gate.frameStart());
    }

    private String key(Gate gate, String name) {
        return prefix + gate.frameId() + "/" + name;
    }
}
