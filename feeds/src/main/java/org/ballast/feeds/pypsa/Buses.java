package org.ballast.feeds.pypsa;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.name.Labels;

/** The buses that carry electricity, and their zones: a country each, or else each grid that lines hold together. */
final class Buses {
    private static final Pattern ELECTRIC =
            Pattern.compile("(?i)|AC|DC|(low|medium|high).voltage|.*electricity.*|power|el|elec");

    private final Set<String> all = new HashSet<>();
    private final Map<String, String> zones = new LinkedHashMap<>();
    private final Map<String, Double> kilovolts = new HashMap<>();
    private final Map<String, double[]> prices = new HashMap<>();
    private final Set<String> directCurrent = new HashSet<>();

    Buses(NetworkFiles files, Intake intake) {
        files.forEach("buses", bus -> {
            all.add(bus.name());
            String carrier = bus.row().text("carrier");
            if (!ELECTRIC.matcher(carrier).matches()) {
                intake.warn("PyPSA", "left out, with all that is on them: buses of the carrier", carrier);
                return;
            } else if (carrier.equalsIgnoreCase("DC")) {
                directCurrent.add(bus.name());
            }
            zones.put(
                    bus.name(),
                    bus.row().has("zone") ? bus.row().text("zone") : bus.row().text("country"));
            kilovolts.put(bus.name(), bus.number("v_nom", 1));
            if (files.has("buses-marginal_price")) {
                prices.put(bus.name(), bus.result("marginal_price"));
            }
        });
        var neighbours = new HashMap<String, List<String>>();
        for (String kind : List.of("lines", "transformers")) {
            files.forEach(
                    kind,
                    line -> of(line, "bus0")
                            .ifPresent(from -> of(line, "bus1").ifPresent(to -> {
                                neighbours
                                        .computeIfAbsent(from, bus -> new ArrayList<>())
                                        .add(to);
                                neighbours
                                        .computeIfAbsent(to, bus -> new ArrayList<>())
                                        .add(from);
                            })));
        }
        spread(zones.keySet().stream().filter(bus -> !zone(bus).isEmpty()).toList(), neighbours);
        for (String bus : List.copyOf(zones.keySet())) {
            if (zone(bus).isEmpty()) {
                zones.put(bus, bus);
                spread(List.of(bus), neighbours);
                intake.warn("PyPSA", "buses with no country form a zone for each grid, named after its first bus", bus);
            }
        }
        zones.replaceAll((bus, zone) -> intake.roster().zone(zone).orElseThrow());
    }

    /** Gives each bus with no zone that of the nearest bus that has one. */
    private void spread(List<String> from, Map<String, List<String>> neighbours) {
        var open = new ArrayDeque<>(from);
        while (!open.isEmpty()) {
            String bus = open.remove();
            for (String next : neighbours.getOrDefault(bus, List.of())) {
                if (zone(next).isEmpty()) {
                    zones.put(next, zone(bus));
                    open.add(next);
                }
            }
        }
    }

    /** The bus that a component names in a column, if it carries electricity. */
    Optional<String> of(Component component, String column) {
        String bus = component.row().required(column);
        if (!all.contains(bus)) {
            component.row().fault(column, Labels.unknown("bus", bus, all));
        }
        return Optional.of(bus).filter(zones::containsKey);
    }

    Set<String> names() {
        return zones.keySet();
    }

    String zone(String bus) {
        return requireNonNull(zones.get(bus));
    }

    double kilovolts(String bus) {
        return requireNonNull(kilovolts.get(bus));
    }

    boolean isDirectCurrent(String bus) {
        return directCurrent.contains(bus);
    }

    boolean havePrices() {
        return !prices.isEmpty();
    }

    double price(String bus, int snapshot) {
        return requireNonNull(prices.get(bus))[snapshot];
    }
}
