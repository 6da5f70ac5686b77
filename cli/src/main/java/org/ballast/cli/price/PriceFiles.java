package org.ballast.cli.price;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.input.BadInputException;
import org.ballast.settlement.price.ImbalancePrice;
import org.ballast.settlement.price.PriceAction;
import org.ballast.settlement.price.TaggedAction;

/** The tables that {@code price} writes. */
final class PriceFiles implements AutoCloseable {
    private static final String PRICES = "imbalance_prices.csv";
    private static final String STACK = "imbalance_stack.csv";

    private final TableWriter prices;
    private final TableWriter stack;

    /** Without a stack, that of an earlier run is deleted, since it would not explain the new prices. */
    PriceFiles(Path folder, boolean withStack) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "is a file, not a folder");
        }
        try {
            Files.createDirectories(folder);
            Files.deleteIfExists(folder.resolve(STACK));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        prices = new TableWriter(folder.resolve(PRICES), "start,imbalance_mwh,price,basis");
        stack = withStack
                ? new TableWriter(
                        folder.resolve(STACK),
                        "start,unit,pair,mwh,price,flagged,loss_factor,after_de_minimis_mwh,after_arbitrage_mwh,"
                                + "still_flagged,after_netting_mwh,final_price,priced_mwh")
                : TableWriter.discarding();
    }

    void write(Instant start, ImbalancePrice price) {
        prices.time(start)
                .exact(rounded(price.imbalanceMwh()))
                .exact(rounded(price.price()))
                .text(price.basis())
                .endRow();
    }

    void write(Instant start, TaggedAction tagged) {
        PriceAction action = tagged.action();
        stack.time(start)
                .text(action.unit())
                .text(action.pair())
                .exact(action.mwh())
                .exact(action.price())
                .text(String.valueOf(action.flagged()))
                .exact(action.lossFactor())
                .exact(rounded(tagged.afterDeMinimisMwh()))
                .exact(rounded(tagged.afterArbitrageMwh()))
                .text(String.valueOf(tagged.stillFlagged()))
                .exact(rounded(tagged.afterNettingMwh()))
                .exact(rounded(tagged.finalPrice()))
                .exact(rounded(tagged.pricedMwh()))
                .endRow();
    }

    /** To six decimals, since operators publish up to five. */
    private static double rounded(double value) {
        return Math.rint(value * 1e6) / 1e6;
    }

    @Override
    public void close() {
        try (stack) {
            prices.close();
        }
    }
}
