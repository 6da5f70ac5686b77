package org.ballast.dashboard.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.AreaBalance;
import org.ballast.model.settlement.Payment;
import org.ballast.model.settlement.UnitSettlement;
import org.ballast.model.time.Grid;
import org.junit.jupiter.api.Test;

class AccountsTest {
    private static final Instant TEN = Instant.parse("2030-01-07T10:00:00Z");
    private static final Instant LATER = TEN.plusSeconds(900);
    private static final Grid GRID = Settings.of("areas.north=").grid();

    private static UnitSettlement gas(String portfolio, Instant start, int version, double deliveredMwh) {
        return new UnitSettlement(
                portfolio,
                "gas",
                false,
                "north",
                start,
                version,
                0,
                0,
                0,
                0,
                List.of(new Payment("a", BalancingProcess.BM, 80, 25, 0, deliveredMwh, 80 * deliveredMwh, 500, 0)));
    }

    @Test
    void aLaterVersionReplacesTheEarlierAndMoneyStaysWithItsPortfolio() {
        var accounts = new Accounts(100);
        Stream.of(
                        gas("old", TEN, 1, 25),
                        new AreaBalance("north", TEN, 1, 0, 80, ""),
                        gas("new", LATER, 1, 25),
                        new AreaBalance("north", LATER, 1, -8, Double.NaN, ""),
                        gas("old", TEN, 2, 20),
                        new AreaBalance("north", TEN, 2, 20, 80, ""))
                .forEach(accounts::add);

        assertThat(accounts.byUnit(Instant.MIN, Instant.MAX))
                .containsExactly(
                        new Accounts.Earned("new", "gas", false, 25, 0, 0, 2500),
                        new Accounts.Earned("old", "gas", false, 20, 0, 5, 2100));
        assertThat(accounts.settlement(GRID, Instant.MIN, Instant.MAX))
                .isEqualTo(new Settlement(
                        TEN,
                        LATER.plusSeconds(900),
                        15,
                        List.of(TEN, LATER),
                        List.of(new Settlement.AreaOutturn(
                                "north", List.of(20.0, -8.0), List.of(80.0, Double.NaN), 5, 2, 4600)),
                        4600));
        assertThat(accounts.settlement(GRID, Instant.MIN, TEN)).isNull();
    }

    @Test
    void aStepIsDroppedWholeAndARestatementDoesNotBringAPartBack() {
        var accounts = new Accounts(2);
        Stream.of(
                        gas("", TEN, 1, 25),
                        new AreaBalance("north", TEN, 1, 0, 80, ""),
                        gas("", LATER, 1, 10),
                        gas("", TEN, 2, 20))
                .forEach(accounts::add);

        assertThat(accounts.keptFrom()).isEqualTo(LATER);
        assertThat(accounts.byUnit(Instant.MIN, Instant.MAX))
                .extracting(Accounts.Earned::upMwh)
                .containsExactly(10.0);
        assertThat(accounts.balances(Instant.MIN, Instant.MAX)).isEmpty();
    }
}
