package org.ballast.settlement.price;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingDouble;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.ballast.model.order.Direction;
import org.ballast.settlement.price.ActionStack.Entry;
import org.ballast.settlement.price.ActionStack.Share;

/**
 * V4's {@code gb}: a period's price, with what each of the six steps left of each action.
 *
 * @param actions in the order in which they were given
 */
public record BritishPrice(ImbalancePrice price, List<TaggedAction> actions) {
    private static final double DE_MINIMIS_MWH = 0.1;
    private static final double REFERENCE_MWH = 1;

    public static BritishPrice of(List<PriceAction> actions, PricePeriod period) {
        List<Entry> given = actions.stream().map(Entry::new).toList();
        List<Entry> sorted = given.stream()
                .sorted(Comparator.comparing(entry -> entry.action, PriceAction.CANONICAL))
                .toList();
        var offers = ActionStack.of(Direction.UP, sorted);
        var bids = ActionStack.of(Direction.DOWN, sorted);
        List<ActionStack> both = List.of(offers, bids);

        both.forEach(BritishPrice::dropSmallPairs);
        given.forEach(entry -> entry.afterDeMinimisMwh = entry.leftMwh);
        double netMwh = offers.leftMwh() - bids.leftMwh();
        cancelCrossing(offers, bids);
        given.forEach(entry -> entry.afterArbitrageMwh = entry.leftMwh);
        both.forEach(BritishPrice::unflagWhatIsInMerit);
        double nettedMwh = Math.min(offers.leftMwh(), bids.leftMwh());
        both.forEach(stack -> net(stack, nettedMwh));

        ActionStack rest = netMwh > 0 ? offers : bids;
        ImbalancePrice price =
                PricePeriod.directionOf(netMwh) == null || rest.left().isEmpty()
                        ? marketIndex(period, "the actions net to 0").at(0)
                        : priceOf(rest, period).at(netMwh);
        return new BritishPrice(price, given.stream().map(Entry::tagged).toList());
    }

    /** Step 1. A pair's offers and its bids are judged apart. */
    private static void dropSmallPairs(ActionStack stack) {
        Map<List<String>, Double> totals = stack.entries().stream()
                .collect(groupingBy(BritishPrice::pairOf, summingDouble(entry -> entry.leftMwh)));
        for (Entry entry : stack.entries()) {
            if (totals.getOrDefault(pairOf(entry), 0.0) < DE_MINIMIS_MWH - PriceAction.NEGLIGIBLE_MWH) {
                entry.leftMwh = 0;
            }
        }
    }

    private static List<String> pairOf(Entry entry) {
        return List.of(entry.action.unit(), entry.action.pair());
    }

    /** Step 2. The highest bids cancel the lowest offers, for as long as the offer's price is at most the bid's. */
    private static void cancelCrossing(ActionStack offers, ActionStack bids) {
        for (List<Entry> bid : bids.tiers(bids::cost)) {
            List<List<Entry>> crossing = offers.tiers(offers::cost).stream()
                    .filter(offer -> offer.get(0).price <= bid.get(0).price)
                    .toList();
            if (crossing.isEmpty()) {
                return;
            }
            double mwh = Math.min(
                    ActionStack.leftMwh(bid),
                    crossing.stream().mapToDouble(ActionStack::leftMwh).sum());
            ActionStack.remove(mwh, crossing);
            ActionStack.remove(mwh, List.of(bid));
        }
    }

    /** Step 3. Where no unflagged action is left, every flag stays. */
    private static void unflagWhatIsInMerit(ActionStack stack) {
        double dearest =
                stack.unflagged().left().stream().mapToDouble(stack::cost).max().orElse(Double.NEGATIVE_INFINITY);
        stack.entries().forEach(entry -> entry.flagged &= stack.cost(entry) > dearest);
    }

    /** Step 4. The flagged actions are one tier at the dear end, whatever their prices. */
    private static void net(ActionStack stack, double mwh) {
        ActionStack.remove(mwh, stack.tiers(entry -> entry.flagged ? Double.NEGATIVE_INFINITY : -stack.cost(entry)));
    }

    /** Steps 5 and 6. */
    private static Quote priceOf(ActionStack rest, PricePeriod period) {
        List<Share> unflagged = rest.unflagged().dearest(REFERENCE_MWH);
        Quote index = marketIndex(period, "only flagged actions are left");
        double replacement =
                unflagged.isEmpty() ? index.price() : Quote.mean(unflagged, share -> share.entry().price, Share::mwh);
        rest.left().stream().filter(entry -> entry.flagged).forEach(entry -> entry.price = replacement);

        List<Share> priced = rest.dearest(REFERENCE_MWH);
        priced.forEach(share -> share.entry().pricedMwh = share.mwh());
        double mean = Quote.mean(
                priced,
                share -> share.entry().price,
                share -> share.mwh() * share.entry().action.lossFactor());
        String basis = unflagged.isEmpty() ? index.basis() : basisOf(rest, priced, unflagged);
        return Double.isNaN(mean) || Double.isNaN(period.adjuster()) || period.adjuster() == 0
                ? new Quote(mean, basis)
                : new Quote(mean + period.adjuster(), basis + ", plus the adjuster");
    }

    /** A repriced action did not set the price: those whose mean it took did. */
    private static String basisOf(ActionStack rest, List<Share> priced, List<Share> unflagged) {
        boolean repriced = priced.stream().anyMatch(share -> share.entry().flagged);
        List<PriceAction> setters = (repriced ? unflagged : priced)
                .stream().map(share -> share.entry().action).toList();
        return "the dearest " + (repriced ? "unflagged " : "") + "1 MWh of the "
                + (rest.direction() == Direction.UP ? "offers" : "bids") + " left after netting: "
                + Quote.unitsOf(setters);
    }

    private static Quote marketIndex(PricePeriod period, String reason) {
        return Quote.ifKnown(period.marketIndex(), "the market index, as " + reason)
                .orElseGet(() -> Quote.none(reason + " and there is no market index"));
    }
}
