package org.ballast.feeds.pypsa;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Border;

/** A network's lines, transformers and links: its grid, what they leave for balancing between zones, and what they lose. */
final class Branches {
    private static final int PORTS = 5;

    /** By snapshot, the MW that can still be sent along a border, and against it. */
    private record Room(double[] along, double[] against) {}

    private final Snapshots snapshots;
    private final Buses buses;
    private final Fleet fleet;
    private final Intake intake;
    private final Wiring wiring;
    private final Map<Border, Room> rooms = new LinkedHashMap<>();
    private final double[] losses;

    Branches(Snapshots snapshots, Buses buses, Fleet fleet, Intake intake) {
        this.snapshots = snapshots;
        this.buses = buses;
        this.fleet = fleet;
        this.intake = intake;
        this.wiring = new Wiring(snapshots, buses, intake);
        this.losses = new double[snapshots.size()];
    }

    void line(Component line) {
        buses.of(line, "bus0")
                .ifPresent(from -> buses.of(line, "bus1").ifPresent(to -> {
                    double[] share = line.values("s_max_pu", 1);
                    double capacity = line.capacity("s_nom");
                    connect(line, from, to, i -> -capacity * share[i], i -> capacity * share[i]);
                    wiring.line(
                            line,
                            from,
                            to,
                            Arrays.stream(share).map(part -> capacity * part).toArray());
                }));
    }

    void link(Component link) {
        Optional<String> from = buses.of(link, "bus0");
        Optional<String> to = buses.of(link, "bus1");
        boolean transmits = from.isPresent() && to.isPresent();
        if (transmits) {
            double[] least = link.values("p_min_pu", 0);
            double[] most = link.values("p_max_pu", 1);
            double capacity = link.capacity("p_nom");
            connect(link, from.orElseThrow(), to.orElseThrow(), i -> capacity * least[i], i -> capacity * most[i]);
            wiring.link(
                    link,
                    from.orElseThrow(),
                    to.orElseThrow(),
                    IntStream.range(0, most.length)
                            .mapToDouble(i -> capacity * Math.max(most[i], -least[i]))
                            .toArray());
        }
        for (int port = transmits ? 2 : 0; port < PORTS; port++) {
            String power = "p" + port;
            if (link.row().has("bus" + port)) {
                buses.of(link, "bus" + port).ifPresent(bus -> fleet.converter(link, bus, link.result(power)));
            }
        }
    }

    /** What the branches between electric buses lose on a snapshot. */
    double losses(int snapshot) {
        return losses[snapshot];
    }

    void addGridAndBorders() {
        wiring.send(fleet.busByUnit());
        rooms.forEach((border, room) -> {
            intake.add(snapshots.update(border.name(), Series.MAX_FLOW, i -> Math.max(0, room.along[i])));
            intake.add(snapshots.update(border.name(), Series.MIN_FLOW, i -> -Math.max(0, room.against[i])));
        });
    }

    private void connect(
            Component branch, String from, String to, IntToDoubleFunction least, IntToDoubleFunction most) {
        double[] flow = branch.result("p0");
        if (branch.hasSeries("p1")) {
            double[] other = branch.result("p1");
            Arrays.setAll(losses, i -> losses[i] + flow[i] + other[i]);
        }
        if (!buses.zone(from).equals(buses.zone(to))) {
            Border border =
                    intake.roster().border(buses.zone(from), buses.zone(to)).orElseThrow();
            Room room =
                    rooms.computeIfAbsent(border, key -> new Room(new double[flow.length], new double[flow.length]));
            boolean along = border.from().equals(buses.zone(from));
            for (int i = 0; i < flow.length; i++) {
                (along ? room.along : room.against)[i] += most.applyAsDouble(i) - flow[i];
                (along ? room.against : room.along)[i] += flow[i] - least.applyAsDouble(i);
            }
        }
    }
}
