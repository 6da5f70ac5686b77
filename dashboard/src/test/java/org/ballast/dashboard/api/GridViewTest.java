package org.ballast.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.ballast.model.grid.LineFlow;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridViewTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "to relieve line A, 2, 40.5 MW over at 2030-01-07T10:15:00Z",
                "to relieve line A, 2 after the loss of B, which would be 40 MW over at 2030-01-07T10:15:00Z",
                "to offset gas, moved to keep line A, 2 within its rating, with 3 MW to spare"
            })
    void aReasonNamesItsLine(String reason) {
        assertThat(GridView.lineOf(reason)).contains("A, 2");
    }

    @Test
    void aLineThatIsOutOrHasNoRatingHasNoLoading() {
        var window = new Window(Rows.step(0), Rows.step(3), 1, Rows.step(0), Rows.step(3));
        List<LineFlow> flows =
                List.of(flow(0, -90, 100, ""), flow(1, 8, 0, "it is out"), flow(2, 500, Double.POSITIVE_INFINITY, ""));
        var loading = new LineLoading(
                flows.get(0), window, Settings.of("areas.north=").grid());
        flows.forEach(loading::add);

        assertThat(loading.row(List.of()))
                .isEqualTo(new LineLoading.Row(
                        "A", Double.NaN, flows.get(1), List.of(90.0, Double.NaN, Double.NaN), 1, 2, 0, 0));
    }

    private static LineFlow flow(int step, double mw, double ratingMw, String cause) {
        return new LineFlow("A", Rows.step(step), mw, mw, ratingMw, mw, cause, "", Double.NaN);
    }
}
