package org.ballast.dashboard.api;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.dashboard.web.Route;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.jspecify.annotations.Nullable;

/** Filters, sorts and pages rows on the server, so that an answer's size does not depend on the fleet's. */
final class Table<T> {
    private static final int PAGE_SIZE = 25;
    private static final int LARGEST_PAGE = 500;

    /**
     * One page of rows.
     *
     * @param total how many rows pass the filters
     */
    record Page<T>(int total, int page, int pages, int size, List<T> rows) {}

    private final Map<String, Comparator<T>> columns = new TreeMap<>();
    private final Map<String, Function<T, String>> filters = new TreeMap<>();
    private final List<Function<T, String>> searched = new ArrayList<>();

    private final int pageSize;

    Table() {
        this(PAGE_SIZE);
    }

    /** @param pageSize the rows of a page, unless the request says otherwise */
    Table(int pageSize) {
        this.pageSize = pageSize;
    }

    /** A column that sorts. A row without a value counts as the smallest. */
    <V extends Comparable<? super V>> Table<T> column(String name, Function<T, @Nullable V> value) {
        columns.put(name, Comparator.comparing(value, Comparator.nullsFirst(Comparator.naturalOrder())));
        return this;
    }

    /** A column that sorts, and that the parameter {@code q} searches. */
    Table<T> text(String name, Function<T, String> value) {
        searched.add(value);
        return column(name, value);
    }

    /** A text column that a parameter of its own name also filters, by an exact value. */
    Table<T> facet(String name, Function<T, String> value) {
        filters.put(name, value);
        return text(name, value);
    }

    /** Rows that tie, and all rows if no column is named, keep the order that they are given in. */
    Page<T> page(List<T> rows, Query query) {
        Stream<T> kept = rows.stream();
        for (var filter : filters.entrySet()) {
            String wanted = query.text(filter.getKey()).orElse(null);
            kept = wanted == null
                    ? kept
                    : kept.filter(row -> filter.getValue().apply(row).equals(wanted));
        }
        String sought = query.text("q").orElse("").strip().toLowerCase(Locale.ROOT);
        if (!sought.isEmpty()) {
            kept = kept.filter(row -> searched.stream()
                    .anyMatch(text -> text.apply(row).toLowerCase(Locale.ROOT).contains(sought)));
        }
        List<T> found = query.text("sort")
                .map(this::order)
                .map(kept::sorted)
                .orElse(kept)
                .toList();
        if (query.text(Csv.PARAMETER).isPresent()) {
            return new Page<>(found.size(), 1, 1, found.size(), found);
        }
        int size = query.number("size", pageSize, LARGEST_PAGE);
        int pages = Math.max(1, (found.size() + size - 1) / size);
        int page = Math.min(pages, query.number("page", 1, 999_999_999));
        return new Page<>(
                found.size(), page, pages, size, found.subList((page - 1) * size, Math.min(found.size(), page * size)));
    }

    /** Those that it takes; a table other than the answer's first has its name before them. */
    List<Route.Parameter> parameters(String table) {
        String prefix = table.isEmpty() ? "" : table + "_";
        return Stream.concat(
                        Stream.of(
                                Route.Parameter.optional(prefix + "page", "The page, from 1."),
                                Route.Parameter.optional(
                                        prefix + "size",
                                        "The rows of a page: " + pageSize + " by default, and at most " + LARGEST_PAGE
                                                + "."),
                                Route.Parameter.optional(prefix + "q", "Text to search for."),
                                Route.Parameter.optional(
                                        prefix + "sort",
                                        "One of " + String.join(", ", columns.keySet())
                                                + ", with a minus sign for descending.")),
                        filters.keySet().stream()
                                .map(name -> Route.Parameter.optional(
                                        prefix + name, "Only the rows with exactly this value.")))
                .toList();
    }

    private Comparator<T> order(String sort) {
        String name = sort.replaceFirst("^-", "");
        Comparator<T> order = columns.get(name);
        if (order == null) {
            throw new BadInputException("sort", Labels.unknown("column", name, columns.keySet()));
        }
        return sort.startsWith("-") ? order.reversed() : order;
    }
}
