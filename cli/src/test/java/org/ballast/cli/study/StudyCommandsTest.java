package org.ballast.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.model.settings.Settings;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The south is 40 MW short at the RR gate, where an outside bid sells 5 on the first step, the north exports 30 and gas
 * gives the rest. Its load then grows by 10, 20, 30 and 40 MW, which the mechanism takes from gas.
 */
class StudyCommandsTest {
    @TempDir
    static Path shared;

    @TempDir
    Path results;

    @BeforeAll
    static void runTheScenario() throws IOException {
        Path scenario = Files.createDirectory(shared.resolve("scenario"));
        Files.writeString(scenario.resolve("ballast.yaml"), """
                from: 2030-01-07T10:00:00Z
                to: 2030-01-07T11:00:00Z
                areas: [north, south]
                borders:
                  link: {from: north, to: south}
                """);
        Files.writeString(scenario.resolve("units.csv"), """
                name,type,zone,portfolio,min_power,max_power,variable_cost,min_energy,max_energy,min_on
                coal,thermal,north,big,20,100,40,,,120
                battery,storage,north,big,-10,10,,0,20,
                town,load,north,,,,,,,
                gas,thermal,south,,0,110,90,,,
                city,load,south,,,,,,,
                """);
        Files.writeString(scenario.resolve("series.csv"), """
                issued_at,subject,series,start,end,value
                ,coal,plan,09:00,12:00,50
                ,battery,plan,09:00,12:00,0
                ,battery,up_price,09:00,12:00,500
                ,battery,down_price,09:00,12:00,0
                ,battery,stored_energy,09:00,10:00,10
                ,town,plan,09:00,12:00,-50
                ,gas,plan,09:00,12:00,50
                ,city,plan,09:00,12:00,-90
                ,link,max_flow,09:00,12:00,30
                09:25,city,forecast,10:00,10:15,-100
                09:25,city,forecast,10:15,10:30,-110
                09:25,city,forecast,10:30,10:45,-120
                09:25,city,forecast,10:45,11:00,-130
                """.replaceAll("\\d\\d:\\d\\d", "2030-01-07T$0:00Z"));
        Files.writeString(scenario.resolve("orders.csv"), """
                id,party,zone,direction,start,end,min_mw,max_mw,price
                guest,bsp,south,up,2030-01-07T10:00:00Z,2030-01-07T10:15:00Z,0,5,60
                """);
        Ballast.succeed(
                "run", scenario, "--out", shared.resolve("results"), "--engine=direct", "--set=processes=[rr,bm]");
    }

    @BeforeEach
    void copyTheResults() throws IOException {
        try (Stream<Path> files = Files.list(shared.resolve("results"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, results.resolve(file.getFileName()));
            }
        }
    }

    private Ballast.Ended audit() {
        return Ballast.run("audit", shared.resolve("scenario"), results);
    }

    private static void assertEnds(Ballast.Ended ended, int code, String... words) {
        assertThat(ended.out() + ended.err()).contains(words);
        assertThat(ended.code()).isEqualTo(code);
    }

    private void tamper(String file, String pattern, String replacement) throws IOException {
        String text = Files.readString(results.resolve(file));
        String changed = text.replaceFirst(pattern, replacement);
        assertThat(changed).isNotEqualTo(text);
        Files.writeString(results.resolve(file), changed);
    }

    @Test
    void auditPassesTheRunUnderTheSettingsThatItRecorded() {
        assertEnds(audit(), 0, "4 border flows", "20 positions", "8 zone balances", "No breach.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            activations.csv; (rr,[^,]*,coal,[^,]*,[^,]*),[^,]*;     $1,51;    coal: D1 at 2030-01-07T10:00:00Z: power is above 100 MW, by 1 MW
            activations.csv; (rr,[^,]*,coal,[^,]*,[^,]*),[^,]*;     $1,29;    coal: P1 at 2030-01-07T10:00:00Z: the activation is 29 but should be 30
            activations.csv; (rr,[^,]*),coal,;                      $1,town,; town: D1
            activations.csv; (rr,[^,]*),coal,;                      $1,ghost,; no such unit is known
            activations.csv; (rr,[^,]*,coal),[^,]*,[^,]*;           $1,2030-01-07T11:00:00Z,2030-01-07T11:15:00Z; outside the frame
            activations.csv; bm,[^,]*;                              bm,2030-01-07T09:45:00Z; the settings give it no gate
            activations.csv; (bm,[^,]*,gas,[^,]*,[^,]*),[^,]*;      $1,9;     south: M2 at 2030-01-07T10:00:00Z: activated + unserved - spilled power is 9 but should be 10
            needs.csv;       (rr,[^,]*,south,[^,]*),[^,]*;          $1,41;    south: T1 at 2030-01-07T10:00:00Z: the need is 41 but should be 40
            needs.csv;       rr,[^,]*,south,.*\\R;                  '';       the need is absent
            mechanism.csv;   (south,[^,]*,[^,]*),[^,]*;             $1,1;     spilled power is 14 but should be 10
            mechanism.csv;   .*,north,.*\\R;                        '';       no row in mechanism.csv
            flows.csv;       (rr,link,[^,]*),.*;                    $1,29;    north: C1 at 2030-01-07T10:00:00Z: sales less purchases is 30 but should be 29
            flows.csv;       (rr,link,[^,]*),.*;                    $1,31;    a flow of 31 MW is outside the capacity left, 0 to 30
            orders.csv;      (,guest,.*),[^,\\r\\n]*;               $1,6;     the accepted volume is 6 but should be 5
            positions.csv;   (coal,[^,]*,[^,]*,[^,]*),[^,]*;        $1,50;    position_mw is 50 but should be 80
            positions.csv;   (battery,.*),[^,\\r\\n]*;              $1,11;    stored_mwh is 11 but should be 10
            positions.csv;   town,.*\\R;                            '';       the row is missing
            portfolios.csv;  (big,[^,]*),.*;                        $1,0;     big: P2
            """)
    void auditFindsTampering(String file, String pattern, String replacement, String finding) throws IOException {
        tamper(file, pattern, replacement);
        assertEnds(audit(), 1, finding);
    }

    @Test
    void auditWithoutTheRunsSettingsNeedsItsOverrides() throws IOException {
        Files.delete(results.resolve("ballast.yaml"));
        assertEnds(audit(), 1, "mfrr-");
        Ballast.succeed("audit", shared.resolve("scenario"), results, "--set", "processes=[rr,bm]");
    }

    @Test
    void auditRefusesAFileThatItCannotRead() throws IOException {
        tamper("flows.csv", "(rr,link,[^,]*),.*", "$1,lots");
        assertEnds(audit(), 2, "flows.csv, line 2, column mw");
    }

    @Test
    void calibrateFindsTheErrorsNetOfActivationsAndPrintsValidSettings() throws IOException {
        Ballast.Ended ended = Ballast.run("calibrate", results);
        assertEnds(ended, 0, "south has only 4 steps");
        Settings printed =
                SettingsFile.read(Files.writeString(results.resolve("printed.yaml"), ended.out()), List.of());
        assertThat(printed.area("north").errorQuantiles()).hasSize(11).containsOnly(0.0);
        assertThat(printed.area("south").errorQuantiles())
                .containsExactly(10.3, 13.0, 16.0, 19.0, 22.0, 25.0, 28.0, 31.0, 34.0, 37.0, 39.7);
        assertThat(Ballast.succeed("calibrate", results, "--assignments"))
                .contains("areas.south.error_quantiles=[10.3,13,16,19,22,25,28,31,34,37,39.7]");
    }

    @Test
    void calibrateNeedsALaterGate() throws IOException {
        tamper("needs.csv", "(bm,.*\\R)+", "");
        assertEnds(Ballast.run("calibrate", results), 2, "run with rr and also mfrr or bm");
    }
}
