package org.ballast.cli.study;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.engine.Ballast;
import org.ballast.feeds.study.Audit;
import org.ballast.model.position.NetworkLedger;
import org.ballast.model.position.Outturn;
import org.ballast.model.time.Grid;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The audit on a scenario with a shock in each area: as release 0.1.0 ran it, as it runs today, and tampered with. */
class FinalAuditTest {
    private static final Path FILES = org.ballast.cli.Ballast.ROOT.resolve("cli/src/test/resources/audit");
    private static final String COMMA_OUTSIDE_QUOTES = ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)";

    @TempDir
    static Path today;

    @TempDir
    Path scenario;

    @TempDir
    Path results;

    @BeforeAll
    static void runTheScenario() {
        Ballast.load(FILES.resolve("faults"), "rules=atlas", "settlement.non_delivery_price=7")
                .runInto(today);
    }

    @BeforeEach
    void copyBothFolders() throws IOException {
        for (var folders :
                Map.of(FILES.resolve("faults"), scenario, today, results).entrySet()) {
            try (Stream<Path> files = Files.list(folders.getKey())) {
                for (Path file : files.toList()) {
                    Files.copy(file, folders.getValue().resolve(file.getFileName()));
                }
            }
        }
    }

    private static List<String> findings(Path scenario, Path results) {
        return Audit.of(scenario, results, List.of()).findings().stream()
                .map(finding -> finding.replaceAll("2030-01-0.T(..:..):00Z", "$1"))
                .toList();
    }

    @Test
    void itFindsEachFaultOfTheFirstReleaseAndNothingElse() {
        assertThat(findings(scenario, FILES.resolve("written-by-0.1.0")))
                .containsExactlyInAnyOrder(
                        "final state, cable: R3 at 22:00: it carries 10 MW where its capacity is 0 MW",
                        "final state, cell: R2 at 22:00: its level is -40 MWh, below 0 MWh, and it still stands at 40 MW",
                        "final state, cell: D6 at 23:00: its level is -40 MWh, below 0 MWh, where its plans alone leave 0 MWh",
                        "final state, cell: D6 at 00:00: its level is -40 MWh, below 0 MWh, where its plans alone leave 0 MWh",
                        "final state, pump: D6 at 00:00: its level is -30 MWh, below 0 MWh, where its plans alone leave 0 MWh",
                        "final state, turbine: V1 at 22:00: the cost counts 100 MWh, of which 50 MWh were not delivered",
                        "final state, breeze: V1 at 22:00: the cost counts 50 MWh, of which 50 MWh were not delivered",
                        "final state, late: V3 at 22:00: it ended 30 MW short after an outage of boiler that no decision saw, and no file shows it",
                        "final state, bidder: R4 at 22:00: outside bids sold 30 MW on top of its position of 30 MW, so that power is above 30 MW",
                        "final state, holder: D1 at 22:00: power is above 35 MW, by 15 MW",
                        "final state, peaker: D3 at 23:00: is off for less than 120 min, by 1 steps");
    }

    @Test
    void itPassesTodaysRun() {
        assertThat(findings(scenario, results)).isEmpty();
    }

    /** Sets one cell of the first row that matches, or with no column drops the row. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            cuts.csv;       cable;            ;                    ;        cable: R3 at 22:00: it carries 10 MW
            cuts.csv;       cable;            to_mw;               5;       the flow after the cut is 5 but should be 0
            cuts.csv;       cable;            from_mw;             5;       the flow before the cut is 5 but should be 10
            cuts.csv;       cable;            subject;             wire;    no such border
            cuts.csv;       cell;             ;                    ;        cell: R2 at 22:00: its level is -40 MWh, below 0 MWh, and it still stands at 40 MW
            cuts.csv;       pump;             ;                    ;        pump: R2 at 00:00
            cuts.csv;       holder;           ;                    ;        holder: D1 at 22:00: power is above 35 MW
            cuts.csv;       peaker;           ;                    ;        peaker: D3 at 23:00
            cuts.csv;       holder;           rule;                D1;      reported as forced, but a cut would have mended it
            cuts.csv;       holder;           to_mw;               20;      what stands of its activations is 20 but should be 35
            cuts.csv;       holder;           to_mw;               60;      enlarges or reverses
            cuts.csv;       holder;           from_mw;             45;      the activation before the cut is 45 but should be 50
            cuts.csv;       holder;           position_mw;         20;      it could have delivered 0.5 MW of what was cut
            cuts.csv;       holder;           activation;          other;   it has no activation other to cut
            cuts.csv;       holder;           subject;             ghost;   no such unit is known
            cuts.csv;       holder;           gate;                never;   the settings give no such gate
            cuts.csv;       holder;           gate;                step_end-20300108T0000Z; the step had ended before it was cut
            cuts.csv;       turbine,.*,bm-;   to_mw;               10;      was cut while the later bm-
            orders.csv;     bidder:;          accepted_mw;         1;       its own orders were accepted beside its outside bids
            payments.csv;   breeze;           delivered_mwh;       -50;     delivered_mwh is -50 but should be 0
            payments.csv;   breeze;           startup_cost;        9;       it delivered nothing, yet has 9
            payments.csv;   holder;           make_whole;          9;       more than the losses in outcomes.csv
            payments.csv;   holder;           price;               51;      price is 51 but should be 50
            payments.csv;   holder;           instructed_mwh;      35;      instructed_mwh is 35 but should be 50
            payments.csv;   holder;           cut_mwh;             0;       cut_mwh is 0 but should be 15
            payments.csv;   holder;           for_energy;          2500;    for_energy is 2500 but should be 1750
            payments.csv;   holder;           payment;             2500;    payments.csv, rr-20300107T2200Z.20300107T2200Z.holder: V2 at 22:00: payment is 2500
            payments.csv;   guest;            ;                    ;        the row is missing
            payments.csv;   guest;            activation;          other;   nothing in the run accounts for the row
            settlement.csv; holder;           payment;             2500;    payment is 2500 but should be 1750
            settlement.csv; holder;           instructed_mwh;      35;      instructed_mwh is 35 but should be 50
            settlement.csv; holder;           delivered_mwh;       50;      delivered_mwh is 50 but should be 35
            settlement.csv; holder;           reference_mw;        1;       reference_mw is 1 but should be 0
            settlement.csv; holder;           actual_mw;           50;      actual_mw is 50 but should be 35
            settlement.csv; holder;           shortfall_mwh;       0;       shortfall_mwh is 0 but should be 15
            settlement.csv; holder;           non_delivery_charge; 0;       non_delivery_charge is 0 but should be 105
            balance.csv;    late;             imbalance_mw;        0;       late: V3 at 22:00: imbalance_mw is 0 but should be 30
            balance.csv;    late;             area;                trip;    the row comes twice
            imbalances.csv; oak;              imbalance_mwh;       1;       imbalance_mwh is 1 but should be 0
            imbalances.csv; oak;              imbalance_charge;    1;       imbalance_charge is 1 but should be 0
            imbalances.csv; oak;              non_delivery_charge; 0;       non_delivery_charge is 0 but should be 350
            imbalances.csv; oak;              charge;              0;       : charge is 0 but should be 350
            """)
    void itFindsTamperedResults(String file, String row, String column, String value, String finding)
            throws IOException {
        var lines = new ArrayList<>(Files.readAllLines(results.resolve(file)));
        String line = lines.stream()
                .skip(1)
                .filter(Pattern.compile(row).asPredicate())
                .findFirst()
                .orElseThrow();
        if (column == null) {
            lines.remove(line);
        } else {
            String[] cells = line.split(COMMA_OUTSIDE_QUOTES, -1);
            cells[List.of(lines.get(0).split(",", -1)).indexOf(column)] = value;
            lines.set(lines.indexOf(line), String.join(",", cells));
        }
        Files.write(results.resolve(file), lines);
        assertThat(findings(scenario, results)).anyMatch(found -> found.contains(finding));
    }

    /** One more declaration, which the run never saw. With no finding named, the results must still pass. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            21:01,holder,fcr_up,22:00,23:00,0;      holder: R1 at 22:00: it could have delivered all that was cut
            22:30,steady,fcr_up,22:00,23:00,79;     steady: D1 at 22:00
            23:30,steady,fcr_up,22:00,23:00,79;
            23:30,steady,metered,22:00,23:00,1;     actual_mw is 45 but should be 1
            23:30,boiler,max_power,22:00,22:30,0;   positions.csv, boiler: S4 at 22:00: position_mw is 90 but should be 30
            23:10,pump,min_energy,23:00,23:59,20;   pump: D6 at 23:00
            """)
    void itJudgesEachStepOnWhatWasKnownWhenItEnded(String row, String finding) throws IOException {
        Files.writeString(
                scenario.resolve("series.csv"),
                row.replaceAll("\\d\\d:\\d\\d", "2030-01-07T$0:00Z") + "\n",
                StandardOpenOption.APPEND);
        if (finding == null) {
            assertThat(findings(scenario, results)).isEmpty();
        } else {
            assertThat(findings(scenario, results)).anyMatch(found -> found.contains(finding));
        }
    }

    @Test
    void theSettledCostIsTheSumOfThePayments() throws IOException {
        Path summary = results.resolve("summary.json");
        Files.writeString(summary, Files.readString(summary).replaceFirst("(settled_cost\" : )", "$11"));
        assertThat(findings(scenario, results))
                .singleElement()
                .asString()
                .startsWith("summary.json: V2: settled_cost is 1");
    }

    /** It takes S1-S6 and the checker of D1-D7 from the model, but none of the model's sums for R3 and V1-V3. */
    @Test
    void itSharesNothingWithTheRecheckOrSettlement() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.ballast.bsp..", "org.ballast.settlement..", "org.ballast.engine..", "..model.settlement..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Outturn.class)
                .orShould()
                .callMethod(NetworkLedger.class, "flowAllowed", Grid.class, int.class)
                .check(new ClassFileImporter().importPackagesOf(Audit.class));
    }
}
