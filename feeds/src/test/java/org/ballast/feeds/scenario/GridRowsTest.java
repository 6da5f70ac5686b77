package org.ballast.feeds.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ballast.model.grid.GridPart;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.BadInputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GridRowsTest {
    @TempDir
    Path folder;

    @BeforeEach
    void scenario() throws IOException {
        write("ballast.yaml", "from: 2030-01-07T10:00:00Z\nto: 2030-01-07T11:00:00Z\nareas: {north: {}}\n");
        write("buses.csv", "name,zone,load\na,north,\nb,north,5\nc,,\n");
        write(
                "lines.csv",
                "name,from,to,reactance,rating,type,set_point,phase_shift\nab,a,b,0.1,50,,,2\nbc,b,c,0.2,,,,\nlink,a,c,,70,dc,-40,\n");
        write("units.csv", "name,type,zone,bus\ngas,thermal,north,a\ntown,load,north,b=2|c=1.5\n");
        write("series.csv", "subject,series,start,end,value\nab,available,2030-01-07T10:00Z,2030-01-07T11:00Z,0\n");
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private Scenario read() {
        return ScenarioReader.read(folder, List.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"copy", "copy.xlsx"})
    void tablesAreReadAndWrittenBackTheSame(String copy, @TempDir Path other) {
        Scenario scenario = read();
        assertThat(PowerGrid.of(scenario.all(GridPart.class)).lines())
                .containsExactly(
                        new Line("ab", "a", "b", Line.Type.AC, 0.1, 50, 2, 0),
                        Line.ac("bc", "b", "c", 0.2, Double.POSITIVE_INFINITY),
                        Line.dc("link", "a", "c", 70, -40));
        ScenarioWriter.write(scenario, other.resolve(copy));
        assertThat(ScenarioReader.read(other.resolve(copy), List.of()).inputs()).isEqualTo(scenario.inputs());
    }

    @Test
    void eitherTableIsPublishedWithTheOther() {
        assertThat(ScenarioReader.readFile(folder.resolve("lines.csv"), read().settings()))
                .isEqualTo(read().all(GridPart.class));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "units.csv; north,a; north,x; unit 'gas' is on the unknown bus 'x'",
                "units.csv; c=1.5; c=-1; the share '-1' is not a positive number",
                "lines.csv; b,0.1; b,0; line 'ab' has a reactance of zero",
                "lines.csv; bc,b,c; bc,b,a; bus c: is on an island",
                "lines.csv; bc,b,c; bc,b,d; unknown bus 'd'",
                "lines.csv; bc,b,c; ab,b,c; 'ab' is already on line 2",
                "buses.csv; a,north; a,nort; unknown zone 'nort'",
                "series.csv; ab,available; ba,available; unknown line 'ba'",
                "series.csv; Z,0; Z,0.5; must be 1 for a line that is in",
                "series.csv; ab,available; ab/north,domain_factor; row ab of the flow-based domain: has no domain_margin",
                "ballast.yaml; areas; grid.contingencies: [cb]\\nareas; unknown line 'cb'",
                "ballast.yaml; areas; grid.file: grid.xiidm\\nareas; keep one grid"
            })
    void aFaultNamesItsPlace(String file, String right, String wrong, String message) throws IOException {
        write(file, Files.readString(folder.resolve(file)).replace(right, wrong.replace("\\n", "\n")));
        assertThatThrownBy(this::read).isInstanceOf(BadInputException.class).hasMessageContaining(message);
    }

    @Test
    void damagedFilesAreReadOrRefusedCleanly() throws IOException {
        assertThat(Damage.refusals(folder, 200, this::read)).isBetween(100, 199);
    }
}
