package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.StepValue;
import org.ballast.model.journal.Event;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Border;
import org.ballast.model.settings.Settings;
import org.ballast.model.settlement.StepFact;
import org.ballast.model.time.Grid;

/** V3, V4: what settlement needs of zones and borders. Every partition has them, so the first alone tells. */
final class ZoneFacts {
    private ZoneFacts() {}

    static List<StepFact> ofStep(int step, Network network, Settings settings) {
        return settings.zones().stream()
                .map(zone -> network.figures(zone, step, settings.grid()))
                .toList();
    }

    static List<StepFact> ofAuction(Event.Exchanged auction) {
        var prices = new HashMap<StepValue, Double>();
        auction.prices().forEach(price -> prices.put(new StepValue(price.subject(), price.start(), 0), price.value()));
        return Stream.<StepFact>concat(
                        auction.balanceShifts().stream()
                                .map(shift -> new StepFact.Import(
                                        shift.start(),
                                        shift.subject(),
                                        -shift.value(),
                                        prices.getOrDefault(
                                                new StepValue(shift.subject(), shift.start(), 0), Double.NaN))),
                        auction.bestOffers().stream().map(StepFact.Offers::new))
                .toList();
    }

    /** V5: the steps before {@code endedTo} that a zone's update has changed. */
    static List<StepFact> ofUpdate(Update update, Instant arrival, int endedTo, Network network, Settings settings) {
        Grid grid = settings.grid();
        return IntStream.range(
                        Math.max(grid.floor(update.start()), settings.firstRestatable(arrival)),
                        Math.min(grid.ceil(update.end()), endedTo))
                .mapToObj(step -> network.figures(update.subject(), step, grid))
                .toList();
    }

    static List<StepFact> ofCut(Cut cut, Network network, Settings settings) {
        Border border = settings.borders().stream()
                .filter(each -> each.name().equals(cut.subject()))
                .findFirst()
                .orElseThrow();
        double change = Amounts.power(cut.toMw() - cut.fromMw());
        int step = settings.grid().floor(cut.start());
        return List.of(
                new StepFact.ImportCut(cut.start(), border.from(), -change),
                new StepFact.ImportCut(cut.start(), border.to(), change),
                network.figures(border.from(), step, settings.grid()),
                network.figures(border.to(), step, settings.grid()));
    }
}
