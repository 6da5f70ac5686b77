package org.ballast.cli.auction;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ballast.cli.Main;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClearCommandTest {
    private static final String STEP = "2030-01-07T10:00:00Z,2030-01-07T10:15:00Z";

    @TempDir
    private Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @BeforeEach
    void writeAuction() throws IOException {
        Files.createDirectory(folder.resolve("in"));
        write("ballast.yaml", "areas:\n  north: {}\n  south: {}\nborders:\n  link: {from: north, to: south}\n");
        write("series.csv", "issued_at,subject,series,start,end,value\n,link,max_flow,@,20\n");
        write("couplings.csv", "id,type,orders\nstart,parent_children,parent|top\n");
        write("orders.csv", """
                id,party,unit,zone,direction,start,end,min_mw,max_mw,price
                need,tso,,south,up,@,0,70,10000
                cheap,bsp,,north,up,@,0,100,30
                parent,bsp,gas,south,up,@,20,20,180
                top,bsp,gas,south,up,@,0,80,80
                upside,bsp,,south,up,@,9,5,1
                """);
    }

    @Test
    void clearsAFolderAndItsOwnResultsAgain() throws IOException {
        assertThat(clear("out", "--write-models", folder.resolve("models").toString()))
                .as(err.toString())
                .isZero();
        assertThat(rows("out/prices.csv"))
                .containsExactly("rr,north,2030-01-07T10:00:00Z,30.00,", "rr,south,2030-01-07T10:00:00Z,120.00,");
        assertThat(rows("out/activations.csv"))
                .hasSize(2)
                .last()
                .asString()
                .contains(",gas," + STEP + ",50.000,120.00,");
        assertThat(out.toString()).contains("optimal", "Accepted 4 of 5 orders", "cost 1,650.00");
        assertThat(err.toString()).contains("Rejected upside: its minimum of 9 MW is above its maximum of 5 MW");
        assertThat(folder.resolve("models/rr-20300107T1000Z-00-complete.mps")).isNotEmptyFile();

        for (String file : List.of("orders.csv", "couplings.csv")) {
            write(file, Files.readString(folder.resolve("out").resolve(file)));
        }
        assertThat(clear("again")).isZero();
        for (String file : List.of("orders.csv", "prices.csv", "flows.csv", "activations.csv")) {
            assertThat(rows("again/" + file)).isEqualTo(rows("out/" + file));
        }
    }

    @Test
    void refusesTheOrdersOfTwoAuctions() throws IOException {
        write(
                "orders.csv",
                "process,id,party,zone,direction,start,end,min_mw,max_mw,price\nrr,x,bsp,north,up,@,0,9,5\nmfrr,y,bsp,north,up,@,0,9,5\n");
        assertThat(clear("out")).isEqualTo(2);
        assertThat(err.toString()).contains("orders.csv", "holds 2 auctions");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    /** The shortest limit is a millisecond. A small book can be solved in that, and this one cannot be screened. */
    @Test
    void aFailedAuctionExitsWithOne() throws IOException {
        var orders = new StringBuilder(Files.readString(folder.resolve("in/orders.csv")));
        for (int i = 0; i < 30_000; i++) {
            orders.append("more").append(i).append(",bsp,,north,up,@,0,1,40\n");
        }
        write("orders.csv", orders.toString());

        assertThat(clear("out", "--set", "rr.time_limit=PT0.001S"))
                .as(err.toString())
                .isEqualTo(1);
        assertThat(err.toString()).contains("The auction failed");
        assertThat(rows("out/auctions.csv")).singleElement().asString().contains("failed");
    }

    private int clear(String results, String... more) {
        var arguments = new ArrayList<>(List.of(
                "clear",
                folder.resolve("in").toString(),
                "--out",
                folder.resolve(results).toString()));
        arguments.addAll(List.of(more));
        return Main.run(new PrintWriter(out), new PrintWriter(err), arguments.toArray(String[]::new));
    }

    private void write(String file, String text) throws IOException {
        Files.writeString(folder.resolve("in").resolve(file), text.replace("@", STEP));
    }

    private List<String> rows(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream().skip(1).toList();
    }
}
