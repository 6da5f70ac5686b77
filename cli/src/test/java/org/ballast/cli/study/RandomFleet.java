package org.ballast.cli.study;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.engine.Ballast;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Direction;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Durations;
import org.ballast.model.unit.Unit;
import org.ballast.model.unit.UnitBuilder;
import org.ballast.model.unit.UnitType;

/**
 * A seeded scenario: three zones in two areas, units of every type under every rule, outside bids with every kind of
 * coupling, and loads whose forecasts keep moving. Shocks are drawn last, so that a calm and a shocked run share all else.
 */
final class RandomFleet {
    private static final List<String> ZONES = List.of("north", "coast", "south");
    private static final List<String> BORDERS = List.of("inner", "link");
    private static final List<UnitType> TYPES = List.of(
            UnitType.THERMAL,
            UnitType.THERMAL,
            UnitType.THERMAL,
            UnitType.THERMAL,
            UnitType.STORAGE,
            UnitType.STORAGE,
            UnitType.HYDRO,
            UnitType.HYDRO,
            UnitType.WIND,
            UnitType.SOLAR,
            UnitType.FLEXIBLE_LOAD,
            UnitType.NON_DISPATCHABLE);

    /** Plans begin this long before the period, and end this long after it. */
    private static final int MARGIN_MINUTES = 180;

    private static final int USUAL_SIZE = Integer.getInteger("shocks.size", 1);

    /** How many times the fleet holds each of those types. Needs, borders, bids and shocks grow with it. */
    private final int size;

    private final Random random;
    private final Settings settings;
    private final Instant from;
    private final int minutes;
    private final int step;
    private final List<Unit> units = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();

    private RandomFleet(long seed, int size, String... more) {
        this.size = size;
        random = new Random(new SplittableRandom(seed).nextLong());
        step = seed % 4 == 3 ? 5 : 15;
        minutes = step == 5 ? 120 : 240;
        from = Instant.parse(oneOf("2030-01-07T10:00:00Z", "2030-01-07T22:00:00Z"));
        boolean operator = seed / 4 % 2 != seed % 2;
        settings = Settings.of(
                        "from=" + from,
                        "to=" + at(minutes),
                        "step=PT" + step + "M",
                        "rules=" + (operator ? "operator" : "atlas"),
                        "bm.look_ahead=PT" + (operator ? 4 * step : 0) + "M",
                        "processes=" + oneOf("[rr,mfrr,bm]", "[rr,mfrr,bm]", "[rr,bm]", "[rr,mfrr]", "[bm]"),
                        "rr.blocks=" + (step == 15),
                        "bm.tail=PT" + 4 * step + "M",
                        "bm.frame=PT" + 3 * step + "M",
                        "bm.every=PT" + 3 * step + "M",
                        "bm.gap=" + 5000 * size,
                        "rr.gap=" + 20 * size,
                        "mfrr.gap=" + 20 * size,
                        "settlement.non_delivery_price=" + pick(0, 35),
                        "areas.north.zones=[north,coast]",
                        "areas.south.use_forecasts=" + (random.nextInt(4) > 0),
                        "borders.inner.from=coast",
                        "borders.inner.to=north",
                        "borders.link.from=north",
                        "borders.link.to=south")
                .with(List.of(more));
        for (String border : BORDERS) {
            declare(
                    Input.OUTSET,
                    border,
                    Series.MAX_FLOW,
                    -MARGIN_MINUTES,
                    minutes + MARGIN_MINUTES,
                    size * pick(40, 150));
            declare(
                    Input.OUTSET,
                    border,
                    Series.MIN_FLOW,
                    -MARGIN_MINUTES,
                    minutes + MARGIN_MINUTES,
                    -size * pick(40, 150));
        }
        TYPES.forEach(type -> Collections.nCopies(size, type).forEach(this::unit));
        ZONES.forEach(this::town);
        settings.processes().stream()
                .filter(process -> process != BalancingProcess.BM)
                .forEach(market -> IntStream.range(0, size).forEach(round -> bids(market, round)));
    }

    static Scenario calm(long seed) {
        return new RandomFleet(seed, USUAL_SIZE).scenario();
    }

    static Scenario shocked(long seed, String... more) {
        return shocked(seed, USUAL_SIZE, more);
    }

    static Scenario shocked(long seed, int size, String... more) {
        var fleet = new RandomFleet(seed, size, more);
        IntStream.range(0, 40 * size).forEach(i -> fleet.shock());
        return fleet.scenario();
    }

    /** A shocked one that activates directly, in which some of the activations of a first run are answered. */
    static Scenario answered(long seed) {
        return answered(seed, USUAL_SIZE);
    }

    static Scenario answered(long seed, int size) {
        var random = new Random(seed);
        Scenario first = shocked(
                seed,
                size,
                "processes=" + (seed % 3 == 0 ? "[mfrr]" : "[rr,mfrr,bm]"),
                "bm.frame=PT15M",
                "bm.every=PT15M",
                "mfrr.direct.threshold=5",
                "mfrr.direct.lead=PT" + (seed % 5 == 0 ? 300 : 450) + "S",
                "answers.on_silence=" + (seed % 8 == 6 ? "unavailable" : "accepted"));
        var inputs = new ArrayList<>(first.inputs());
        for (Activation made : Ballast.of(first).run().activations()) {
            if (random.nextInt(10) == 0) {
                inputs.add(new Answer(
                        made.id(),
                        random.nextInt(4) == 0 ? Answer.Status.ACCEPTED : Answer.Status.UNAVAILABLE,
                        "",
                        made.start().plusSeconds(random.nextInt(900) - 600)));
            }
        }
        return new Scenario(first.settings(), inputs, List.of());
    }

    private Scenario scenario() {
        return new Scenario(settings, inputs, List.of());
    }

    private void unit(UnitType type) {
        UnitBuilder builder = Unit.builder(Labels.of(type) + units.size(), type, oneOf(ZONES))
                .portfolio(oneOf("", "alder", "birch"))
                .minPower(
                        switch (type) {
                            case THERMAL -> pick(0, 20, 30, 35.5);
                            case HYDRO -> pick(0, 10, -60);
                            case STORAGE, FLEXIBLE_LOAD -> -60;
                            default -> 0;
                        })
                .maxPower(type == UnitType.FLEXIBLE_LOAD ? 0 : 100)
                .variableCost(type.isWeatherDriven() ? -random.nextInt(30) : 20 + random.nextInt(100))
                .ramp(pick(0, 0, 1, 2, 4.1234))
                .notice(time(0, 0, 0, 0, 20))
                .curtailment(pick(1, 0.5));
        if (type == UnitType.THERMAL) {
            builder.startupCost(pick(0, 500))
                    .startupTime(time(0, 0, 10, 30))
                    .shutdownTime(time(0, 0, 30))
                    .minimumTimeOn(time(0, 30, 60))
                    .minimumTimeOff(time(0, 30, 45))
                    .minimumTimeStable(time(0, 0, 0, 30));
        } else if (type.hasReservoir()) {
            builder.minEnergy(0)
                    .maxEnergy(pick(220, 300))
                    .chargeEfficiency(pick(1, 0.83))
                    .dischargeEfficiency(pick(1, 0.91))
                    .transitionTime(time(0, 0, 15, 25));
        }
        Unit unit = builder.build();
        units.add(unit);
        inputs.add(unit);
        double level = 0;
        for (int start = -MARGIN_MINUTES; start < minutes + MARGIN_MINUTES; start += 60) {
            level = start == -MARGIN_MINUTES || random.nextInt(3) == 0 ? planned(unit) : level;
            // A store's plan is small enough to fit its limits, so that only a shock cuts it.
            boolean idle = type.hasReservoir() && start >= minutes;
            declare(Input.OUTSET, unit.name(), Series.PLAN, start, start + 60, idle ? 0 : level);
        }
        if (type.hasReservoir()) {
            declare(Input.OUTSET, unit.name(), Series.STORED_ENERGY, -MARGIN_MINUTES, 0, 125);
        } else if (type == UnitType.FLEXIBLE_LOAD) {
            declare(Input.OUTSET, unit.name(), Series.FORECAST, -MARGIN_MINUTES, minutes + MARGIN_MINUTES, -55);
        }
        if (random.nextInt(4) == 0) {
            declare(Input.OUTSET, unit.name(), oneOf(Series.RESERVES), 0, minutes, pick(4.5, 20));
        }
    }

    private double planned(Unit unit) {
        return switch (unit.type()) {
            case THERMAL -> pick(0, 0, unit.minPower(), 50, 60, 100);
            case HYDRO, STORAGE -> Math.max(unit.minPower(), pick(0, 0, 20, -20));
            case FLEXIBLE_LOAD -> -pick(10, 30, 50);
            default -> pick(20, 50, 80);
        };
    }

    /** It plans to take what its zone plans to give, and is then forecast to take something else. */
    private void town(String zone) {
        String name = zone + "-town";
        List<String> local = units.stream()
                .filter(unit -> unit.zone().equals(zone))
                .map(Unit::name)
                .toList();
        List<Segment> plans = inputs.stream()
                .flatMap(input -> input instanceof Update update
                                && update.series() == Series.PLAN
                                && local.contains(update.subject())
                        ? update.segments().stream()
                        : Stream.empty())
                .toList();
        inputs.add(Unit.builder(name, UnitType.LOAD, zone).portfolio("birch").build());
        for (int start = -MARGIN_MINUTES; start < minutes + MARGIN_MINUTES; start += 60) {
            Instant hour = at(start);
            double load = -plans.stream()
                    .filter(plan -> plan.start().equals(hour))
                    .mapToDouble(Segment::value)
                    .sum();
            Series revised = settings.areaOfZone(zone).orElseThrow().useForecasts() ? Series.FORECAST : Series.PLAN;
            declare(Input.OUTSET, name, Series.PLAN, start, start + 60, load);
            if (start >= 0 && start < minutes) {
                double error = size * (random.nextInt(140) - 80);
                declare(at(start - 90), name, revised, start, start + 60, load + error);
                declare(
                        at(start - random.nextInt(30)),
                        name,
                        revised,
                        start + 15,
                        start + 45,
                        load + error + size * (random.nextInt(41) - 20));
            }
        }
    }

    private void bids(BalancingProcess market, int round) {
        int frame = (int) settings.market(market).frame().toMinutes();
        for (int start = 0; start < minutes; start += frame) {
            if (market == BalancingProcess.MFRR && random.nextBoolean()) {
                continue;
            }
            Unit unit = oneOf(units);
            String name = random.nextInt(6) == 0 ? "stranger-" + unit.zone() : unit.name();
            var orders = new ArrayList<Order>();
            for (int i = 1 + random.nextInt(4); i > 0; i--) {
                int first = random.nextInt(frame / step);
                int end = first + 1 + random.nextInt(frame / step - first);
                boolean whole = random.nextBoolean();
                Direction direction = oneOf(Direction.UP, Direction.UP, Direction.DOWN);
                double most = pick(10, 30, 50, 120);
                orders.add(new Order(
                        Labels.of(market) + start + "-" + round + "-" + i,
                        Order.Party.BSP,
                        name,
                        unit.zone(),
                        direction,
                        Order.Kind.PLAIN,
                        "",
                        0,
                        at(whole ? start : start + first * step),
                        at(start + (whole ? frame : end * step)),
                        pick(0, 0, 5, most),
                        most,
                        direction == Direction.UP ? random.nextInt(50) : 50 + random.nextInt(80),
                        Order.Status.OFFERED,
                        true,
                        settings.activatesDirectly() && i % 3 > 0));
            }
            List<String> tied =
                    orders.stream().map(Order::id).limit(random.nextInt(4)).toList();
            List<Coupling> couplings = tied.size() < 2
                    ? List.of()
                    : List.of(new Coupling("tie-" + tied.get(0), oneOf(Coupling.Type.values()), tied));
            inputs.add(new OutsideOrders(market, Input.OUTSET, orders, couplings, List.of()));
        }
    }

    /** Most bear on the next hour or so, some begin in the middle of a step, and some are told after the event. */
    private void shock() {
        int told = random.nextInt(minutes + 60) - 45;
        int start = told + (random.nextInt(8) == 0 ? -random.nextInt(90) : random.nextInt(60));
        start = random.nextInt(3) == 0 ? start : Math.floorDiv(start, step) * step;
        int end = start + (int) pick(15, 30, 60, 180);
        Instant issued = at(told);
        Unit any = oneOf(units);
        Unit store = among(4, 8);
        switch (random.nextInt(14)) {
            case 0 -> declare(issued, among(0, 8).name(), Series.MAX_POWER, start, end, 0);
            case 1 -> declare(issued, among(0, 10).name(), Series.MAX_POWER, start, end, pick(15, 40, 70, 100));
            case 2, 3 ->
                declare(
                        issued,
                        any.name(),
                        Series.PLAN,
                        start,
                        end,
                        planned(any) * (any.type().hasReservoir() ? 3 : 1));
            case 4 -> declare(issued, among(8, 10).name(), Series.FORECAST, start, end, pick(0, 10, 35, 90));
            case 5, 6 -> {
                int read = Math.floorDiv(told, step) * step + (random.nextInt(4) == 0 ? step : 0);
                declare(
                        issued,
                        store.name(),
                        Series.STORED_ENERGY,
                        read - step,
                        read,
                        pick(0, 5, 100, store.maxEnergy() - 5, store.maxEnergy()));
            }
            case 7 -> {
                String border = oneOf(BORDERS);
                declare(issued, border, Series.MAX_FLOW, start, end, pick(0, 0, 15));
                declare(issued, border, Series.MIN_FLOW, start, end, -pick(0, 0, 15));
            }
            case 8, 9 ->
                declare(
                        at(end + (int) pick(0, 20, 1500)),
                        any.name(),
                        Series.METERED,
                        start,
                        end,
                        planned(any) + pick(0, -7, 13));
            case 10 -> declare(issued, any.name(), oneOf(Series.RESERVES), start, end, pick(10, 40));
            case 11 ->
                inputs.add(any.toBuilder()
                        .issuedAt(issued.plusMillis(inputs.size()))
                        .maxPower(any.maxPower() * pick(0.6, 1))
                        .ramp(pick(0, 1, 3))
                        .minimumTimeOn(time(0, 45))
                        .portfolio(oneOf("alder", "birch"))
                        .build());
            case 12 ->
                declare(issued, among(0, 4).name(), oneOf(Series.MIN_POWER, Series.RAMP), start, end, pick(1, 45));
            default -> {
                Series limit = oneOf(Series.MIN_ENERGY, Series.MAX_ENERGY, Series.TRIP_ENERGY);
                declare(issued, store.name(), limit, start, end, limit == Series.MAX_ENERGY ? 120 : pick(30, 80));
            }
        }
    }

    /** A unit of one of the types [first, end). */
    private Unit among(int first, int end) {
        return oneOf(units.subList(first * size, end * size));
    }

    private void declare(Instant issued, String subject, Series series, int start, int end, double value) {
        inputs.add(new Update(subject, series, issued, 0, List.of(new Segment(at(start), at(end), value))));
    }

    private Instant at(int minute) {
        return from.plus(Duration.ofMinutes(minute));
    }

    private Duration time(double... choices) {
        return Durations.ofMinutes(pick(choices));
    }

    private double pick(double... choices) {
        return choices[random.nextInt(choices.length)];
    }

    @SafeVarargs
    private <T> T oneOf(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
