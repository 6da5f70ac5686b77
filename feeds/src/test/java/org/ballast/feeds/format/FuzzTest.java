package org.ballast.feeds.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import org.ballast.feeds.atlas.AtlasReaderTest;
import org.ballast.feeds.entsoe.WebExportTest;
import org.ballast.feeds.pypsa.PypsaReaderTest;
import org.ballast.feeds.scenario.Damage;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.ScenarioWriter;
import org.ballast.feeds.scenario.WorkbooksTest;
import org.ballast.model.time.Times;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damaged input is read or clearly refused. The property {@code fuzz.scale} multiplies the rounds, for a long run. */
class FuzzTest {
    private static final int SCALE = Integer.getInteger("fuzz.scale", 1);

    @TempDir
    Path folder;

    private void damage(int rounds, Runnable reader) throws IOException {
        reader.run();
        assertThat(Damage.refusals(folder, rounds * SCALE, reader)).isBetween(1, rounds * SCALE - 1);
    }

    @Test
    void settingsAndWideTables() throws IOException {
        Samples.files(
                folder,
                "ballast.yaml",
                "from: 2030-01-07 10:00 CET\nto: 7 Jan 2030 11:00\ntimezone: Europe/Paris\nrr: {frame: PT1H, price_cap: 900}\nareas:\n  a: {zones: [a, b]}\nborders:\n  x: {from: a, to: b}\n",
                "units.csv",
                "name,type,zone,notice\ngas,thermal,a,0:30\n",
                "plan.csv",
                "Date,Time (CET),tz,gas (MWh)\n2030-10-27,02:00-02:30,CET,1\n2030-10-27,02:00-02:30,CET,2\n2030-10-27,23:30-00:00,CET,3\n",
                "series.csv",
                "start,sp,series,issued_at,gas,x\n2030-01-07 11:00,21,ramp,,1,\n2030-01-07 11:30,22,max_flow,2030-01-06,,2\n");
        damage(400, () -> ScenarioReader.read(folder, List.of()));
    }

    @Test
    void documentsAndExports() throws IOException {
        String flow = Samples.prices("A03", Samples.period("Period", "10:00", "11:00", "PT15M", "quantity", "1=5 3=7"))
                .replace("<curveType>", "<out_Domain.mRID>b</out_Domain.mRID><curveType>");
        Samples.files(
                folder,
                "old.csv",
                WebExportTest.OLD_PRICES,
                "new.csv",
                WebExportTest.NEW_PRICES,
                "capacity.xml",
                flow.replace("A44", "A61"),
                "schedule.xml",
                flow.replace("A44", "A09"),
                "outage.xml",
                Samples.outage("o", 1, "06:00", "A05", "10:00", "11:00", "1=5 2=0"),
                "bids.xml",
                Samples.bids(
                        "08:00",
                        Samples.bid("1", 30, 50, Samples.tags("multipartBidIdentification", "m")),
                        Samples.bid("2", 3, 60, Samples.tags("multipartBidIdentification", "m"))));
        damage(400, () -> Samples.importing().cim(List.of(folder)));
    }

    @Test
    void elexon() throws IOException {
        Samples.files(
                folder,
                "a.csv",
                Samples.LEGACY,
                "b.json",
                Samples.INSIGHTS,
                "c.json",
                Samples.REGISTRY,
                "d.csv",
                Samples.WIDE);
        damage(
                300,
                () -> Samples.importing("from=2030-01-07T10:00Z", "to=2030-01-07T11:00Z")
                        .elexon(List.of(folder)));
    }

    @Test
    void pypsa() throws IOException {
        PypsaReaderTest.network(folder);
        damage(200, () -> Samples.importing().pypsa(List.of(folder)));
    }

    @Test
    void atlas() throws IOException {
        AtlasReaderTest.dataSet(folder);
        damage(200, () -> Samples.importing().atlas(List.of(folder)));
    }

    @Test
    void workbooksBytesAndParts() throws IOException {
        Path file = folder.resolve("all.xlsx");
        ScenarioWriter.write(WorkbooksTest.awkward(), file);
        Runnable reader = () -> ScenarioReader.read(file, List.of());
        reader.run();
        // An archive's bytes hold the time of day, and hardly any can be damaged unnoticed, so all may be refused.
        assertThat(Damage.refusals(folder, 40 * SCALE, reader)).isPositive();
        byte[] sound = Files.readAllBytes(file);
        var random = new Random(3);
        int refused = 0;
        for (int round = 0; round < 60 * SCALE; round++) {
            Files.write(file, sound);
            WorkbooksTest.change(file, part -> random.nextInt(8) == 0 ? Damage.damage(part, random) : part);
            refused += Damage.isRefused("round " + round, reader) ? 1 : 0;
        }
        assertThat(refused).isPositive();
    }

    @Test
    void times() {
        var random = new Random(5);
        List<String> sound = List.of(
                "2030-01-13T10:00:00.5+01:00[Europe/Paris]",
                "Sun, 13 Jan 2030 10:00 PM GMT",
                "13/01/30 24:00 (CET)",
                "20300113100000");
        for (int round = 0; round < 5_000 * SCALE; round++) {
            String text = Damage.damage(sound.get(round % sound.size()), random);
            try {
                assertThat(Times.isPlausible(Times.parse(text, ZoneId.of("Europe/Paris"))))
                        .isTrue();
            } catch (DateTimeException refusal) {
                assertThat(refusal).hasMessageStartingWith("'" + text + "' ");
            }
        }
    }
}
