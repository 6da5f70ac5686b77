package org.ballast.model.grid;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;

/** G1: how a unit's {@code bus} is written: one name, or names with weights, as in {@code east=2|west=1}. */
public final class BusShares {
    private BusShares() {}

    /**
     * The share of each bus. They add up to 1, and there is none for an empty text.
     *
     * @throws BadInputException if a weight is not a positive number
     */
    public static SortedMap<String, Double> parse(String text) {
        var shares = new TreeMap<String, Double>();
        for (String entry : text.isBlank() ? new String[0] : text.split("\\|", -1)) {
            int equals = entry.lastIndexOf('=');
            shares.merge(
                    entry.substring(0, equals < 0 ? entry.length() : equals).strip(),
                    equals < 0 ? 1 : weight(entry.substring(equals + 1).strip()),
                    Double::sum);
        }
        double total = shares.values().stream().mapToDouble(Double::doubleValue).sum();
        shares.replaceAll((bus, weight) -> weight / total);
        return shares;
    }

    private static double weight(String text) {
        double weight = text.matches("\\d{1,9}(\\.\\d*)?|\\.\\d+") ? Double.parseDouble(text) : 0;
        if (weight == 0) {
            throw new BadInputException(
                    "bus", "the share '" + text + "' is not a positive number; write shares as in east=2|west=1.5");
        }
        return weight;
    }

    /** The text for some weights, less those that are 0. */
    public static String text(SortedMap<String, Double> weights) {
        return weights.entrySet().stream()
                .filter(entry -> Amounts.power(entry.getValue()) > 0)
                .map(entry -> entry.getKey() + "=" + Amounts.text(entry.getValue()))
                .collect(Collectors.joining("|"));
    }
}
