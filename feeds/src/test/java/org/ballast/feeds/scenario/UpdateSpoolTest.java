package org.ballast.feeds.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.ballast.feeds.table.Findings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpdateSpoolTest {
    private static final Instant T0 = Instant.parse("2030-01-07T00:00:00Z");

    @Test
    void aScenarioLeftOnDiskIsTheOneThatIsHeld(@TempDir Path folder) throws IOException {
        var random = new Random(1);
        Files.writeString(
                folder.resolve("ballast.yaml"),
                "from: 2030-01-07T00:00:00Z\nto: 2030-01-12T00:00:00Z\nareas: {north: {}}\n");
        Files.writeString(
                folder.resolve("units.csv"),
                "name,type,zone,issued_at\na,wind,north,\nb,wind,north,\nb,solar,north," + hour(24) + "\n");
        Files.writeString(
                folder.resolve("orders.csv"),
                "id,party,zone,direction,start,end,min_mw,max_mw,price,issued_at\no,bsp,north,up," + hour(30) + ","
                        + hour(31) + ",0,5,10," + hour(24) + "\n");
        var series = new StringBuilder("issued_at,subject,series,start,end,value,end_value,revision\n");
        for (int row = 0; row < 400; row++) {
            int issued = random.nextInt(-1, 6) * 12;
            int start = 72 + random.nextInt(40);
            series.append(String.join(
                    ",",
                    issued < 0 ? "" : hour(issued),
                    random.nextBoolean() ? "a" : "b",
                    random.nextBoolean() ? "plan" : "forecast",
                    hour(start),
                    hour(start + 1),
                    "" + random.nextInt(90),
                    "" + random.nextInt(90),
                    random.nextInt(2) + "\n"));
        }
        Files.writeString(folder.resolve("series.csv"), series);

        Scenario held = ScenarioReader.read(folder, List.of());
        for (int mostHeld : new int[] {1, 7, 400}) {
            Scenario spooled = ScenarioReader.read(folder, List.of(), new Findings(), mostHeld);

            assertThat(spooled.inputs()).isInstanceOf(SpooledInputs.class).containsExactlyElementsOf(held.inputs());
            assertThat(spooled.inputs().get(9)).isEqualTo(held.inputs().get(9));
            assertThat(spooled).isEqualTo(held);
        }
    }

    private static String hour(int hours) {
        return T0.plusSeconds(3600L * hours).toString();
    }
}
