package org.ballast.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CsvTest {
    record Inner(double someMw) {}

    record Row(String name, @Nullable Inner inner) {}

    @Test
    void textStaysTextAndNestedFieldsGetColumns() {
        assertThat(Csv.of(List.of(
                        new Row("=1+1", null),
                        new Row("a;\"b\"\n", new Inner(-12_000_000.5)),
                        new Row("'-x", new Inner(Double.NaN)))))
                .isEqualTo("name,inner.some_mw\n'=1+1,\n\"a;\"\"b\"\"\n\",-12000000.5\n''-x,\n");
    }
}
