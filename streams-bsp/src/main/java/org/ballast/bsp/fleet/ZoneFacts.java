package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.ballast.model.decision.StepValue;
import org.ballast.model.journal.Event;
import org.ballast.model.position.Commitment;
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

    static List<StepFact> ofAuction(Event.Exchanged auction, Settings settings) {
        Grid grid = settings.grid();
        var facts = new ArrayList<StepFact>();
        var prices = new HashMap<StepValue, Double>();
        for (StepValue price : auction.prices()) {
            prices.put(new StepValue(price.subject(), price.start(), 0), price.value());
            if (auction.scheduledMfrr() && settings.activatesDirectly()) {
                facts.add(new StepFact.ScheduledPrice(price.start(), price.subject(), price.value()));
            }
        }
        for (StepValue shift : auction.balanceShifts()) {
            facts.add(new StepFact.Import(
                    grid.start(grid.floor(shift.start())),
                    shift.subject(),
                    Amounts.power(-shift.value() * grid.shareFrom(shift.start())),
                    prices.getOrDefault(new StepValue(shift.subject(), shift.start(), 0), Double.NaN)));
        }
        auction.bestOffers().forEach(best -> facts.add(new StepFact.Offers(best)));
        return facts;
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

    static List<StepFact> ofCut(Network.FlowCut flow, Network network, Settings settings) {
        Cut cut = flow.cut();
        Border border = flow.border();
        double change = flow.meanMw();
        int step = settings.grid().floor(cut.start());
        return List.of(
                new StepFact.ImportCut(cut.start(), border.from(), -change),
                new StepFact.ImportCut(cut.start(), border.to(), change),
                network.figures(border.from(), step, settings.grid()),
                network.figures(border.to(), step, settings.grid()));
    }

    /** R4, X3: an activated bid whose unit is not known, as it now stands. */
    static StepFact ofBid(Commitment bid, Grid grid) {
        return new StepFact.OutsideBid(grid.start(grid.floor(bid.activation().start())), bid);
    }

    /** X3: such a bid was refused, and no longer counts among its zone's imports. */
    static List<StepFact> ofRefusal(Activation bid, Grid grid) {
        StepFact refused = ofBid(new Commitment(bid, 0, true), grid);
        return List.of(
                refused,
                new StepFact.ImportCut(
                        refused.start(), bid.zone(), Amounts.power(-bid.mw() * grid.shareFrom(bid.start()))));
    }
}
