package org.ballast.bm.mechanism;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.bm.mechanism.internal.model.FleetMoves;
import org.ballast.bm.mechanism.internal.model.PriceLadder;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;
import org.ballast.bm.mechanism.internal.search.OnOffSchedules;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Solve;
import org.ballast.model.order.Direction;
import org.ballast.model.unit.Prices;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitState.Mode;

/** Says why energy is left unserved or spilled: what held back the units that still had room on the worst step. */
final class ShortfallCauses {
    private static final int NAMES_SHOWN = 3;

    private ShortfallCauses() {}

    /**
     * Empty if every step balances.
     *
     * @param keptFor by unit: the future need for which looking ahead holds it
     */
    static String of(
            Window window,
            List<UnitMoveBounds> fleet,
            FleetMoves moves,
            double[] shortfalls,
            Map<String, String> keptFor) {
        return Stream.of(Direction.values())
                .map(way -> of(window, fleet, moves, shortfalls, keptFor, way))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private static String of(
            Window window,
            List<UnitMoveBounds> fleet,
            FleetMoves moves,
            double[] shortfalls,
            Map<String, String> keptFor,
            Direction way) {
        int worst = 0;
        for (int i = 1; i < shortfalls.length; i++) {
            worst = way.sign() * shortfalls[i] > way.sign() * shortfalls[worst] ? i : worst;
        }
        if (way.sign() * shortfalls[worst] <= 0) {
            return "";
        }
        int step = window.first() + worst;
        var names = new TreeMap<String, List<String>>();
        var rooms = new TreeMap<String, Double>();
        for (int unit = 0; unit < fleet.size(); unit++) {
            UnitMoveBounds bounds = fleet.get(unit);
            double power = Amounts.power(bounds.position(step) + moves.mw()[unit][worst]);
            double room = way == Direction.UP
                    ? bounds.ceiling(step) - power
                    : power - (bounds.isThermal() && !bounds.state.holdsReserve(step) ? 0 : bounds.floor(step));
            if (room > Rounding.BALANCE_TOLERANCE_MW) {
                String kept = keptFor.get(bounds.unit.name());
                String cause = kept == null ? cause(bounds, step, power, way, moves.status()) : "held " + kept;
                names.computeIfAbsent(cause, key -> new ArrayList<>()).add(bounds.unit.name());
                rooms.merge(cause, room, Double::sum);
            }
        }
        String held = rooms.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(cause -> Amounts.text(cause.getValue()) + " MW " + cause.getKey() + " ("
                        + listed(requireNonNull(names.get(cause.getKey()))) + ")")
                .collect(Collectors.joining("; "));
        return Amounts.text(Math.abs(shortfalls[worst])) + " MW " + (way == Direction.UP ? "unserved" : "spilled")
                + " at " + window.grid().start(step) + ": "
                + (held.isEmpty() ? "every unit is at the end of its range" : held) + ".";
    }

    private static String listed(List<String> names) {
        return names.size() <= NAMES_SHOWN
                ? String.join(", ", names)
                : String.join(", ", names.subList(0, NAMES_SHOWN)) + " and " + (names.size() - NAMES_SHOWN) + " more";
    }

    private static String cause(UnitMoveBounds bounds, int step, double power, Direction way, Solve.Status status) {
        Window window = bounds.window;
        Unit unit = bounds.unit;
        if (!bounds.state.hasPlan(step)) {
            return "with no plan";
        }
        if (step < window.firstStepAfter(unit.notice())) {
            return "left out by a notice too long for bm.lead and bm.frame";
        }
        if (bounds.lacksLevel(step)) {
            return "with no declared stored energy";
        }
        Mode mode = Mode.of(power, bounds.state.minPower(step));
        if (bounds.touchesPhase(step) || (bounds.isThermal() && mode == Mode.IN_PHASE)) {
            return "in or next to a start or stop phase";
        }
        List<Prices.Band> bands = Prices.bands(bounds.state, step, way);
        double moved = way.sign() * (power - bounds.position(step));
        if (moved >= 0 && bands.stream().mapToDouble(Prices.Band::mw).sum() < moved + Amounts.TOLERANCE) {
            return "with no price";
        }
        PriceLadder ladder = bounds.ladder(step, way);
        if (ladder.size() > 0
                && ladder.weight(moved + Amounts.RESOLUTION) - ladder.weight(moved)
                        >= window.shortfallWeight(way, step) * Amounts.RESOLUTION) {
            return "priced, with the redispatch penalty, above the shortfall";
        }
        if (status != Solve.Status.OPTIMAL) {
            return "unused when the time limit was reached";
        }
        if (bounds.isThermal() && (way == Direction.UP ? mode == Mode.OFF : power <= bounds.floor(step))) {
            return switchCause(bounds, step, way);
        }
        if (bounds.isThermal()) {
            return window.grid().steps(unit.minimumTimeStable()) > 1
                    ? "held by a ramp or by stable power"
                    : "held by a ramp";
        }
        return bounds.hasTransition()
                ? "held by stored energy, a ramp or a transition time"
                : "held by stored energy or a ramp";
    }

    private static String switchCause(UnitMoveBounds bounds, int step, Direction way) {
        Window window = bounds.window;
        Unit unit = bounds.unit;
        boolean start = way == Direction.UP;
        if (start && step < window.firstStepAfter(unit.startupTime())) {
            return "left out by a start-up time too long for bm.lead and bm.frame";
        }
        if (window.grid().steps(start ? unit.minimumTimeOn() : unit.minimumTimeOff()) > window.size()) {
            return "with a minimum time " + (start ? "on" : "off") + " that runs past bm.tail";
        }
        // At a worth that dwarfs every cost, the net is negative if any schedule moves this step the right way.
        double[] worth = new double[window.frameSize()];
        worth[step - window.first()] = way.sign() * 1e15;
        return new OnOffSchedules(bounds).leastNet(worth) < 0
                ? "whose " + (start ? "start" : "stop")
                        + ", with the redispatch that it forces, weighs more than the shortfall"
                : "held by a minimum time or a phase";
    }
}
