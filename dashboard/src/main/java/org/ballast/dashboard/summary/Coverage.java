package org.ballast.dashboard.summary;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.dashboard.summary.Overview.Energy;
import org.ballast.dashboard.summary.Overview.ProcessTotal;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Solve;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.name.Labels;
import org.ballast.model.need.Imbalance;
import org.ballast.model.need.Need;
import org.ballast.model.settings.Area;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Folds frames, in the order of their decisions, into an {@link Overview}. Its memory does not grow with the period.
 */
public final class Coverage {
    private static final int MOST_GATES = 1000;
    private static final int MOST_TROUBLES = 100;

    record Line(String subject, String figure) {}

    private final Settings settings;
    private final Instant from;
    private final Instant to;
    private final NavigableMap<Instant, Map<String, OpenStep>> open = new TreeMap<>();
    private final DownsampledSeries<Line> charted = new DownsampledSeries<>();
    private final SortedMap<String, Energy> energies = new TreeMap<>();
    private final Map<BalancingProcess, ProcessTotal> totals = new EnumMap<>(BalancingProcess.class);
    private final Deque<FrameSummary> gates = new ArrayDeque<>();
    private final Deque<FrameSummary> troubles = new ArrayDeque<>();
    private final SortedMap<String, Costs> costs = new TreeMap<>();
    private final NavigableMap<Instant, List<Cut>> cuts = new TreeMap<>();
    private final Map<String, String> zones = new HashMap<>();
    private final BorderTotals borders;
    private double afterPeriod;
    private int gateCount;
    private int failed;
    private int missed;
    private int atTimeLimit;

    /** Counts the steps and the frames that start in [from, to). */
    public Coverage(Settings settings, Instant from, Instant to) {
        this.settings = settings;
        this.from = from;
        this.to = to;
        borders = new BorderTotals(settings, this::holds);
        settings.areas().forEach(area -> costs.put(area.name(), Costs.NONE));
        settings.processes().forEach(process -> totals.put(process, new ProcessTotal(process, 0, 0, 0)));
    }

    public void add(Frame frame) {
        Gate gate = frame.gate();
        if (gate.isDecision()) {
            settle(gate.time().minusMillis(settings.grid().millis()));
        }
        AuctionResult auction = frame.auction();
        if (auction != null) {
            borders.add(auction);
        }
        if (gate.kind() == Gate.Kind.DIRECT) {
            addDirect(frame);
        } else {
            addScheduled(frame);
        }
        if (holds(gate.start())) {
            count(frame);
        }
    }

    /** X1: its need is one that has appeared since the last gate. On a part of a step, need and cover count by their energy. */
    private void addDirect(Frame frame) {
        Grid grid = settings.grid();
        Gate gate = frame.gate();
        for (Imbalance imbalance : frame.needs()) {
            double mw = imbalance.needs().stream().mapToDouble(Need::needMw).sum();
            for (int number = grid.floor(gate.start()); number < grid.ceil(gate.end()); number++) {
                OpenStep step = at(imbalance.area(), grid.start(number));
                step.need = (Double.isNaN(step.need) ? 0 : step.need)
                        + mw * grid.shareFrom(gate.deliveryStart(grid, number));
            }
        }
        Stream.ofNullable(frame.auction())
                .flatMap(auction -> auction.served().stream())
                .forEach(served -> at(served.subject(), served.start())
                        .cover(gate.process(), served.value() * grid.shareFrom(served.start())));
    }

    private void addScheduled(Frame frame) {
        Gate gate = frame.gate();
        for (Imbalance imbalance : frame.needs()) {
            for (Need need : imbalance.needs()) {
                OpenStep step = at(imbalance.area(), need.start());
                step.need = need.needMw() + step.covered();
                step.needSeenAt = gate.time();
            }
        }
        AuctionResult auction = frame.auction();
        if (auction != null) {
            auction.served()
                    .forEach(served -> at(served.subject(), served.start()).cover(gate.process(), served.value()));
            auction.prices()
                    .forEach(price -> inZone(price.subject(), price.start())
                            .ifPresent(step -> step.prices.put(price(gate.process(), price.subject()), price.value())));
        }
        if (gate.process() == BalancingProcess.BM) {
            addMechanism(frame);
        }
    }

    /**
     * R1-R3. A cut must come before the first decision after its step's start. One of a plan is a need of its own, and one
     * made during its step shows only in the final imbalance.
     */
    public void add(Cut cut) {
        if (!cut.forced() && !cut.time().isAfter(cut.start())) {
            cuts.computeIfAbsent(cut.start(), unused -> new ArrayList<>()).add(cut);
        }
    }

    /** Tells where a unit is, so that its cuts can be put in its area. */
    public void place(String unit, String zone) {
        zones.put(unit, zone);
    }

    private void takeBack(Cut cut) {
        double mw = cut.fromMw() - cut.toMw();
        if (cut.rule().equals("R3")) {
            for (Border border : settings.borders()) {
                if (border.name().equals(cut.subject())) {
                    takeBack(border.to(), cut, null, mw);
                    takeBack(border.from(), cut, null, -mw);
                }
            }
        }
        for (BalancingProcess process : BalancingProcess.values()) {
            if (cut.activation().startsWith(Labels.of(process) + "-")) {
                takeBack(zones.getOrDefault(cut.subject(), ""), cut, process, mw);
            }
        }
    }

    private void takeBack(String zone, Cut cut, @Nullable BalancingProcess process, double mw) {
        inZone(zone, cut.start())
                .ifPresent(step -> step.takenBack.add(new OpenStep.TakenBack(cut.time(), process, mw)));
    }

    /** Activations are counted in place of the balance rows, because a tail covers need on steps that have none. */
    private void addMechanism(Frame frame) {
        frame.moved()
                .forEach((place, moved) -> inZone(place.zone(), place.start()).ifPresent(step -> {
                    step.cover(BalancingProcess.BM, Amounts.megawatts(moved.upKw() - moved.downKw()));
                    if (moved.upKw() + moved.downKw() > 0) {
                        step.prices.put(price(BalancingProcess.BM, place.zone()), moved.meanPrice());
                    }
                }));
        boolean counted = holds(frame.gate().start());
        var answered = new HashSet<String>();
        for (MechanismResult run : frame.runs()) {
            answered.add(run.area());
            run.steps()
                    .forEach(step -> leave(run.area(), step.start(), step.unservedMwh(), step.spilledMwh(), counted));
        }
        GateOutcome decision = frame.decision();
        if (decision == null || !FrameSummary.isTrouble(decision.status())) {
            return;
        }
        // An area that got no answer keeps its whole need, and no result has charged for it.
        for (Imbalance imbalance : frame.needs()) {
            for (Need need : answered.contains(imbalance.area()) ? List.<Need>of() : imbalance.needs()) {
                double energy = Amounts.power(need.needMw() * settings.grid().hours());
                leave(imbalance.area(), need.start(), Math.max(0, energy), Math.max(0, -energy), counted);
                charge(Amounts.money(at(imbalance.area(), need.start()).shortfallCost));
            }
        }
    }

    /** Where frames overlap, only a step's last run says what was unserved or spilled, and only that is paid for. */
    private void leave(String area, Instant start, double unservedMwh, double spilledMwh, boolean counted) {
        OpenStep step = at(area, start);
        double overruled = step.shortfallCost;
        charge(-overruled);
        step.unservedMwh = Amounts.power(unservedMwh);
        step.spilledMwh = Amounts.power(spilledMwh);
        step.shortfallCost = counted ? Costs.shortfall(step.unservedMwh, step.spilledMwh, settings) : 0;
        costs.merge(area, Costs.ofShortfall(step.shortfallCost - overruled), Costs::plus);
    }

    private void charge(double cost) {
        totals.merge(BalancingProcess.BM, new ProcessTotal(BalancingProcess.BM, 0, 0, cost), ProcessTotal::plus);
    }

    private void count(Frame frame) {
        FrameSummary summary = frame.summary();
        totals.merge(
                summary.process(),
                new ProcessTotal(
                        summary.process(),
                        frame.mwh(Frame.Moved::upKw),
                        frame.mwh(Frame.Moved::downKw),
                        summary.cost()),
                ProcessTotal::plus);
        frame.paid().forEach((place, paid) -> {
            settings.areaOfZone(place.zone()).ifPresent(area -> costs.merge(area.name(), paid, Costs::plus));
            afterPeriod += place.start().isBefore(to) ? 0 : paid.total();
        });
        gateCount++;
        failed += summary.status() == GateOutcome.Status.FAILED ? 1 : 0;
        missed += summary.status() == GateOutcome.Status.MISSED ? 1 : 0;
        atTimeLimit += summary.solve() == Solve.Status.FEASIBLE ? 1 : 0;
        keep(gates, summary, MOST_GATES);
        if (FrameSummary.isTrouble(summary.status())) {
            keep(troubles, summary, MOST_TROUBLES);
        }
    }

    private static void keep(Deque<FrameSummary> latest, FrameSummary summary, int most) {
        latest.add(summary);
        if (latest.size() > most) {
            latest.remove();
        }
    }

    private boolean holds(Instant start) {
        return !start.isBefore(from) && start.isBefore(to);
    }

    private OpenStep at(String area, Instant start) {
        return open.computeIfAbsent(settings.grid().start(settings.grid().floor(start)), unused -> new TreeMap<>())
                .computeIfAbsent(area, unused -> new OpenStep());
    }

    private Optional<OpenStep> inZone(String zone, Instant start) {
        return settings.areaOfZone(zone).map(area -> at(area.name(), start));
    }

    private static Line price(BalancingProcess process, String zone) {
        return new Line(zone, Labels.of(process) + " price");
    }

    /** Closes the steps that start before a time. A direct activation can still change the step that is under way. */
    private void settle(Instant now) {
        cuts.headMap(now).values().forEach(made -> made.forEach(this::takeBack));
        cuts.headMap(now).clear();
        SortedMap<Instant, Map<String, OpenStep>> past = open.headMap(now);
        past.forEach((start, areas) -> areas.forEach((area, step) -> {
            if (holds(start) && !Double.isNaN(step.need)) {
                settle(settings.grid().floor(start), area, step);
            }
        }));
        past.clear();
        borders.close(
                now,
                flow -> charted.add(
                        settings.grid().floor(flow.start()), new Line(flow.subject(), "flow"), flow.value()));
    }

    private void settle(int number, String area, OpenStep step) {
        step.applyCuts();
        double hours = settings.grid().hours();
        charted.add(number, new Line(area, "need"), step.need);
        charted.add(number, new Line(area, "unserved"), step.unservedMwh / hours);
        charted.add(number, new Line(area, "spilled"), -step.spilledMwh / hours);
        for (BalancingProcess process : BalancingProcess.values()) {
            charted.add(number, new Line(area, Labels.of(process)), step.by(process));
        }
        step.prices.forEach((line, price) -> charted.add(number, line, price));
        energies.merge(
                area,
                new Energy(
                        Math.max(step.need, 0) * hours,
                        Math.max(-step.need, 0) * hours,
                        Math.abs(step.by(BalancingProcess.RR)) * hours,
                        Math.abs(step.by(BalancingProcess.MFRR)) * hours,
                        Math.abs(step.by(BalancingProcess.BM)) * hours,
                        step.unservedMwh,
                        step.spilledMwh,
                        Math.abs(step.need - step.covered()) * hours),
                Energy::plus);
    }

    /** Takes the steps that are still open as they stand. No frame may be added afterwards. */
    public Overview finish() {
        settle(Instant.MAX);
        Grid grid = settings.grid();
        return new Overview(
                settings.timezone().normalized().equals(ZoneOffset.UTC)
                        ? "UTC"
                        : settings.timezone().getId(),
                grid.minutes(),
                grid.minutes() * charted.width(),
                charted.steps().mapToObj(grid::start).toList(),
                settings.areas().stream().map(this::course).toList(),
                energies.values().stream().reduce(Energy.NONE, Energy::plus).rounded(),
                totals.values().stream().map(ProcessTotal::rounded).toList(),
                Amounts.money(
                        totals.values().stream().mapToDouble(ProcessTotal::cost).sum()),
                gateCount,
                failed,
                missed,
                atTimeLimit,
                List.copyOf(gates),
                List.copyOf(troubles));
    }

    /** Like {@link #finish}, it takes the open steps as they stand. */
    public Breakdown breakdown() {
        settle(Instant.MAX);
        return new Breakdown(
                costs,
                Amounts.money(afterPeriod),
                settings.borders().stream()
                        .map(border -> borders.course(border, charted.values(new Line(border.name(), "flow"))))
                        .toList());
    }

    private Overview.AreaCourse course(Area area) {
        Function<String, List<Double>> figure = name -> charted.values(new Line(area.name(), name));
        return new Overview.AreaCourse(
                area.name(),
                area.zones(),
                figure.apply("need"),
                figure.apply("rr"),
                figure.apply("mfrr"),
                figure.apply("bm"),
                figure.apply("unserved"),
                figure.apply("spilled"),
                totals.keySet().stream()
                        .flatMap(process -> area.zones().stream()
                                .map(zone -> new Overview.Prices(process, zone, charted.values(price(process, zone)))))
                        .filter(prices -> prices.values().stream().anyMatch(Double::isFinite))
                        .toList(),
                energies.getOrDefault(area.name(), Energy.NONE).rounded());
    }
}
