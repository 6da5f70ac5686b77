package org.ballast.grid.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.iidm.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The triangle of 400 kV lines, of 16 ohms and so 0.01 per unit each, in every format. */
class GridFileTest {
    private static final String UCTE = """
            ##C 2007.05.01
            ##N
            ##ZFR
            FAAAAA11              0 2 400.00 0.00000 0.00000 -90.000 0.00000 9000.00 -9000.0 9000.00 -9000.0
            FBBBBB11              0 0        0.00000 0.00000 0.00000 0.00000
            FCCCCC11              0 0        90.0000 0.00000 0.00000 0.00000
            ##L
            FAAAAA11 FBBBBB11 1 0 0.0000 14.440 0.000000   1000
            FAAAAA11 FCCCCC11 1 0 0.0000 14.440 0.000000    500
            FBBBBB11 FCCCCC11 1 0 0.0000 14.440 0.000000   1000
            """;

    private static final String CDF = """
             01/07/30 BALLAST               100.0 2030 W Triangle
            BUS DATA FOLLOWS                             3 ITEMS
               1 A             1  1  3 1.000    0.0      0.0      0.0     90.0     0.0   400.0  1.000     0.0     0.0   0.0    0.0        0
               2 B             1  1  0 1.000    0.0      0.0      0.0      0.0     0.0   400.0  0.0       0.0     0.0   0.0    0.0        0
               3 C             1  1  0 1.000    0.0     90.0      0.0      0.0     0.0   400.0  0.0       0.0     0.0   0.0    0.0        0
            -999
            BRANCH DATA FOLLOWS                          3 ITEMS
               1    2  1  1 1 0  0.0       0.01        0.0        0     0     0    0 0  0.0       0.0 0.0    0.0     0.0    0.0   0.0
               1    3  1  1 1 0  0.0       0.01        0.0      250     0     0    0 0  0.0       0.0 0.0    0.0     0.0    0.0   0.0
               2    3  1  1 1 0  0.0       0.01        0.0        0     0     0    0 0  0.0       0.0 0.0    0.0     0.0    0.0   0.0
            -999
            LOSS ZONES FOLLOWS                     0 ITEMS
            -99
            INTERCHANGE DATA FOLLOWS                 0 ITEMS
            -9
            TIE LINES FOLLOWS                     0 ITEMS
            -999
            END OF DATA
            """;

    @TempDir
    Path folder;

    private PowerGrid read(String name, String text) throws IOException {
        return GridFile.read(Files.writeString(folder.resolve(name), text), List.of("fr"));
    }

    private static void assertTriangle(PowerGrid grid) {
        assertThat(grid.buses()).extracting(Bus::load).containsExactlyInAnyOrder(0.0, 0.0, 90.0);
        assertThat(grid.lines())
                .hasSize(3)
                .allSatisfy(line -> assertThat(line.reactance()).isCloseTo(0.01, within(1e-9)));
    }

    /** 500 A at 380 kV are 329.09 MW. */
    @Test
    void ucteGivesRatingsFromCurrentsAndZonesFromCountries() throws IOException {
        PowerGrid grid = read("triangle.uct", UCTE);
        assertTriangle(grid);
        assertThat(grid.buses()).extracting(Bus::name, Bus::zone).contains(tuple("FAAAAA11", "fr"));
        assertThat(grid.lines()).extracting(Line::name, Line::rating).contains(tuple("FAAAAA11 FCCCCC11 1", 329.09));
    }

    @Test
    void ieeeCdfGivesItsFirstRating() throws IOException {
        PowerGrid grid = read("triangle.txt", CDF);
        assertTriangle(grid);
        assertThat(grid.busNames()).containsExactly("B1", "B2", "B3");
        assertThat(grid.lines())
                .extracting(Line::rating)
                .containsExactly(Double.POSITIVE_INFINITY, 250.0, Double.POSITIVE_INFINITY);
    }

    @ParameterizedTest
    @CsvSource({"XIIDM, grid.xiidm", "XIIDM, grid.xiidm.gz", "CGMES, grid.zip"})
    void whatPowSyBlWritesIsTheSameGrid(String format, String name) throws IOException {
        Network.read(Files.writeString(folder.resolve("triangle.uct"), UCTE))
                .write(format, new Properties(), folder.resolve(name));
        PowerGrid grid = GridFile.read(folder.resolve(name), List.of());
        assertTriangle(grid);
        assertThat(grid.lines()).extracting(Line::rating).containsExactlyInAnyOrder(329.09, 658.179, 658.179);
    }

    @Test
    void aShifterAStarAndADcLinkAreReduced() throws IOException {
        String level = """
                <voltageLevel id="v%1$s" nominalV="100" topologyKind="BUS_BREAKER"><busBreakerTopology><bus id="%1$s"/></busBreakerTopology>
                <lccConverterStation id="s%1$s" lossFactor="0" powerFactor="1" bus="%1$s" connectableBus="%1$s"/></voltageLevel>
                """;
        PowerGrid grid =
                read("more.xiidm", """
                <network xmlns="http://www.powsybl.org/schema/iidm/1_12" id="n" caseDate="2030-01-07T00:00:00Z" forecastDistance="0" sourceFormat="test" minimumValidationLevel="STEADY_STATE_HYPOTHESIS">
                <substation id="s">%s
                <twoWindingsTransformer id="shifter" r="0" x="10" g="0" b="0" ratedU1="100" ratedU2="100" bus1="a" connectableBus1="a" voltageLevelId1="va" bus2="b" connectableBus2="b" voltageLevelId2="vb">
                <phaseTapChanger lowTapPosition="0" tapPosition="0" regulationMode="FIXED_TAP"><step r="0" x="0" g="0" b="0" rho="1" alpha="5"/></phaseTapChanger>
                </twoWindingsTransformer>
                <threeWindingsTransformer id="star" r1="0" x1="1" g1="0" b1="0" ratedU1="100" r2="0" x2="2" g2="0" b2="0" ratedU2="100" r3="0" x3="3" g3="0" b3="0" ratedU3="100" ratedU0="100"
                 bus1="a" connectableBus1="a" voltageLevelId1="va" bus2="b" connectableBus2="b" voltageLevelId2="vb" bus3="c" connectableBus3="c" voltageLevelId3="vc"/>
                </substation>
                <hvdcLine id="link" r="0" nominalV="100" convertersMode="SIDE_1_INVERTER_SIDE_2_RECTIFIER" activePowerSetpoint="40" maxP="70" converterStation1="sa" converterStation2="sc"/>
                </network>
                """.formatted(level.formatted("a") + level.formatted("b") + level.formatted("c")));
        assertThat(grid.buses()).hasSize(4);
        assertThat(grid.lines().get(0)).isEqualTo(Line.dc("link", "a", "c", 70, -40));
        assertThat(grid.lines().get(1).phaseShift()).isCloseTo(5, within(1e-9));
        assertThat(grid.lines().stream().skip(1).mapToDouble(Line::reactance).toArray())
                .containsExactly(new double[] {0.1, 0.01, 0.02, 0.03}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "a.xiidm; <network xmlns='http://www.powsybl.org/schema/iidm/1_12'><sub",
                "b.uct; ##C 2007.05.01\\n##N\\n##ZFR\\nFAAAAA11 x",
                "c.txt; hello",
                "d.zip; hello"
            })
    void anUnreadableFileIsNamed(String name, String text) {
        assertThatThrownBy(() -> read(name, text.replace("\\n", "\n")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name)
                .hasMessageContaining("grid");
    }
}
