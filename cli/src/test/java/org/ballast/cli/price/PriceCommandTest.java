package org.ballast.cli.price;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.cli.Ballast;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PriceCommandTest {
    private static final Path EXAMPLE = Ballast.ROOT.resolve("examples/imbalance-prices");

    @TempDir
    private Path in;

    @TempDir
    private Path out;

    private void write(String file, String... lines) throws IOException {
        Files.write(in.resolve(file), List.of(lines));
    }

    private Ballast.Ended price(String method, String... more) {
        return Ballast.run(Stream.concat(Stream.of("price", in, "--method", method, "--out", out), Stream.of(more))
                .toArray());
    }

    /** The rows less their basis. */
    private List<String> prices() throws IOException {
        return Ballast.rows(out, "imbalance_prices.csv").stream()
                .map(row -> String.join(",", List.of(row.split(",", -1)).subList(0, 3)))
                .toList();
    }

    @Test
    void theExampleGivesTheFiguresOfTheManual() throws IOException {
        Ballast.succeed("price", EXAMPLE, "--method", "gb", "--out", out);
        assertThat(out.resolve("imbalance_prices.csv")).hasContent("""
                start,imbalance_mwh,price,basis
                2026-01-05T10:00:00Z,20.5,75,"the dearest 1 MWh of the offers left after netting: coal, gas"
                2026-01-05T10:30:00Z,0,52,"the market index, as the actions net to 0"
                """);
        assertThat(out.resolve("imbalance_stack.csv")).hasContent("""
                start,unit,pair,mwh,price,flagged,loss_factor,after_de_minimis_mwh,after_arbitrage_mwh,\
                still_flagged,after_netting_mwh,final_price,priced_mwh
                2026-01-05T10:00:00Z,diesel,,0.05,500,false,1,0,0,false,0,500,0
                2026-01-05T10:00:00Z,oil,,4,200,true,1,4,4,true,0,200,0
                2026-01-05T10:00:00Z,gas,,2.5,90,false,1,2.5,2.5,false,0.5,90,0.5
                2026-01-05T10:00:00Z,coal,,23,60,false,1,23,20,false,20,60,0.5
                2026-01-05T10:00:00Z,pump,,-3,65,false,1,-3,0,false,0,65,0
                2026-01-05T10:00:00Z,wind,,-6,-20,false,1,-6,-6,false,0,-20,0
                """);

        Ballast.succeed("price", EXAMPLE, "--out", out);
        assertThat(prices()).containsExactly("2026-01-05T10:00:00Z,20.55,500", "2026-01-05T10:30:00Z,0,55");
        assertThat(out.resolve("imbalance_stack.csv")).doesNotExist();

        // (0.05 x 500 + 2.5 x 90 + 23 x 60) / 25.55
        Ballast.succeed("price", EXAMPLE, "--method", "AVERAGE", "--out", out);
        assertThat(prices()).first().isEqualTo("2026-01-05T10:00:00Z,20.55,63.796477");
    }

    @Test
    void periodsComeInTimeOrderAndOneWithNoPriceIsLeftEmpty() throws IOException {
        write("actions.csv", "start,unit,mwh,price", "2026-01-05T11:00Z,a,-2,0", "2026-01-05T10:00Z,a,1,70");
        write(
                "periods.csv",
                "start,day_ahead_price,best_up_offer,best_down_offer",
                "2026-01-05T10:45Z,N/A,,",
                "2026-01-05T10:30Z,50,80,40",
                "2026-01-05T10:30Z,50,80,40",
                "2026-01-05T10:00Z,50,,");
        Ballast.Ended ended = price("marginal");
        assertThat(prices())
                .containsExactly(
                        "2026-01-05T10:00:00Z,1,70",
                        "2026-01-05T10:30:00Z,0,60",
                        "2026-01-05T10:45:00Z,0,",
                        "2026-01-05T11:00:00Z,-2,0");
        assertThat(ended.out()).contains("Priced 3 of 4 periods");
        assertThat(ended.err()).contains("periods.csv: has no row for 1 of", "2026-01-05T11:00:00Z");
    }

    @Test
    void anEmptyDirectionIsNoneUnderDkAndOtherwiseTheNet() throws IOException {
        write(
                "actions.csv",
                "start,unit,mwh,price",
                "2026-01-05T10:00Z,a,1,70",
                "2026-01-05T10:15Z,a,1,70",
                "2026-01-05T10:30Z,a,3,70",
                "2026-01-05T10:30Z,b,-2,20");
        write(
                "periods.csv",
                "start,direction,day_ahead_price",
                "2026-01-05T10:00Z,,50",
                "2026-01-05T10:15Z,None,50",
                "2026-01-05T10:30Z,-1.0,50");
        assertThat(price("dk").err()).contains("line 2, column direction: under dk an empty cell means none");
        assertThat(prices()).map(row -> row.substring(21)).containsExactly("1,50", "1,50", "1,20");
        price("marginal");
        assertThat(prices()).map(row -> row.substring(21)).containsExactly("1,70", "1,50", "1,20");
        write("periods.csv", "start,day_ahead_price", "2026-01-05T10:00Z,50");
        price("dk");
        assertThat(prices()).map(row -> row.substring(21)).containsExactly("1,70", "1,70", "1,70");
    }

    @Test
    void aSpreadsheetsSpellingIsReadAndNamesStayText() throws IOException {
        Files.writeString(
                in.resolve("Actions.CSV"),
                "Start;Unit;MWh;Price;Flagged;Loss factor\r\n05/01/2026 11:00;=Æbelø;1,5;1.200,25;No;0,98\r\n",
                StandardCharsets.UTF_16);
        assertThat(price("gb").err()).contains("line 2, column start", "date_order");
        price("gb", "--set", "date_order=day_first", "--set", "timezone=Europe/Copenhagen");
        assertThat(prices()).containsExactly("2026-01-05T10:00:00Z,1.5,1200.25");
        assertThat(Ballast.rows(out, "imbalance_stack.csv").get(0)).contains(",'=Æbelø,");
    }

    @Test
    void everyFaultIsNamedWithItsPlaceAndNothingIsWritten() throws IOException {
        write(
                "actions.csv",
                "start,unit,mwh,price,flagged,loss_factor",
                "2026-01-05T10:00Z,a,lots,70,,",
                "soon,,1,1e300,maybe,0");
        write(
                "periods.csv",
                "start,direction,adjuster",
                "2026-01-05T10:00Z,up,1",
                "2026-01-05T10:00Z,up,2",
                "2026-01-05T10:30Z,sideways,");
        Ballast.Ended ended = price("gb");
        assertThat(ended.code()).isEqualTo(2);
        assertThat(ended.err())
                .contains(
                        "actions.csv, line 2, column mwh: 'lots' is not a number",
                        "actions.csv, line 3, column start",
                        "actions.csv, line 3, column unit: is empty",
                        "actions.csv, line 3, column price: is too large",
                        "actions.csv, line 3, column flagged: 'maybe' is neither true nor false",
                        "actions.csv, line 3, column loss_factor: must be above 0",
                        "periods.csv, line 3, column start: line 2 gives other figures",
                        "periods.csv, line 4, column direction: must be up, down or none");
        assertThat(out).isEmptyDirectory();
    }

    @Test
    void whatWouldSilentlyChangeAPriceIsPointedOut() throws IOException {
        write("actions.csv", "start,unit,mwh,price,product", "2026-01-05T10:00Z,a,1,70,aFRR up");
        write("period.csv", "start");
        assertThat(price("dk").err())
                .contains("line 2, column product: unknown product 'aFRR up'", "period.csv: is not read");
        write("actions.csv", "start,unit,mwh,price,flaged", "2026-01-05T10:00Z,a,1,70,true");
        assertThat(price("gb").err()).contains("did you mean 'flagged'?");
    }

    @Test
    void badUsageIsRefusedWithItsCause() throws IOException {
        assertRefused(price("gb"), "has no actions.csv");
        write("actions.csv", "start,unit,mwh,price");
        Path file = in.resolve("actions.csv");
        assertRefused(price("uk"), "must be one of marginal, average, dk, gb");
        assertRefused(price("gb", "--set", "rr.gap=0"), "price takes only timezone");
        assertRefused(price("gb", "--set", "decimal_mark=dot"), "point or comma");
        assertRefused(Ballast.run("price", file, "--out", out), "name the folder that holds it");
        assertRefused(Ballast.run("price", in.resolve("absent"), "--out", out), "no such folder");
        assertRefused(Ballast.run("price", in, "--out", file), "is a file, not a folder");
    }

    private static void assertRefused(Ballast.Ended ended, String cause) {
        assertThat(ended.err()).contains(cause);
        assertThat(ended.code()).isEqualTo(2);
    }
}
