package org.ballast.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ballast.dashboard.api.Rows.bsp;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ballast.dashboard.owner.Sight;
import org.ballast.model.input.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
    private static final List<OrderRow> ORDERS = IntStream.range(0, 60)
            .mapToObj(i -> bsp("Unit-" + i, i % 2 == 0 ? "up" : "down", "", 10, i, 0))
            .toList();

    private static Table.Page<OrderRow> page(Map<String, String> parameters) {
        return OrderRow.TABLE.page(ORDERS, new Query(parameters::get, Sight.ALL));
    }

    @Test
    void filtersThenSortsThenPages() {
        Table.Page<OrderRow> page = page(Map.of("direction", "up", "sort", "-price", "size", "4", "page", "2"));

        assertThat(page.rows()).extracting(OrderRow::price).containsExactly(50.0, 48.0, 46.0, 44.0);
        assertThat(List.of(page.total(), page.pages())).containsExactly(30, 8);
    }

    @Test
    void searchIgnoresCaseAndAPagePastTheEndIsTheLast() {
        assertThat(page(Map.of("q", "unit-59", "page", "9")).rows())
                .extracting(OrderRow::unit)
                .containsExactly("Unit-59");
        assertThat(page(Map.of("q", "nothing")).rows()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"sort,prize,did you mean 'price'", "size,501,from 1 to 500", "page,0,page", "page,two,whole number"})
    void aBadParameterIsNamed(String name, String value, String message) {
        assertThatThrownBy(() -> page(Map.of(name, value)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
