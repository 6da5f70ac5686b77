package org.ballast.settlement.price;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ballast.model.order.Direction;
import org.jspecify.annotations.Nullable;

/** V4's {@code marginal}, {@code average} and {@code dk}, which price the unflagged actions of one direction. */
final class ServedNeed {
    private final List<PriceAction> unflagged;
    private final PricePeriod period;
    private final double netMwh;
    private final @Nullable Direction direction;

    ServedNeed(List<PriceAction> actions, PricePeriod period) {
        List<PriceAction> sorted =
                actions.stream().sorted(PriceAction.CANONICAL).toList();
        double net = sorted.stream().mapToDouble(PriceAction::mwh).sum();
        this.unflagged = sorted.stream().filter(action -> !action.flagged()).toList();
        this.period = period;
        this.netMwh = PricePeriod.directionOf(net) == null ? 0 : net;
        this.direction = period.dominant(net);
    }

    ImbalancePrice marginal() {
        return dearest(serving(action -> true))
                .orElseGet(this::avoidedActivation)
                .at(netMwh);
    }

    ImbalancePrice average() {
        return mean(serving(action -> true), "activations")
                .orElseGet(this::avoidedActivation)
                .at(netMwh);
    }

    /** Where no mFRR was activated its price is the day-ahead price, as Energinet publishes it. */
    ImbalancePrice danish() {
        Optional<Quote> automatic = mean(serving(PriceAction::isAfrr), "aFRR").or(this::afrrWithoutVolume);
        Optional<Quote> manual = dearest(serving(action -> !action.isAfrr()));
        if (automatic.isPresent() && manual.isEmpty()) {
            manual = Quote.ifKnown(period.dayAheadPrice(), "the day-ahead price, as " + way() + " aFRR was no dearer");
        }
        return Stream.concat(manual.stream(), automatic.stream())
                .max(Comparator.comparingDouble(quote -> cost(quote.price())))
                .orElseGet(this::dayAhead)
                .at(netMwh);
    }

    private List<PriceAction> serving(Predicate<PriceAction> kind) {
        return unflagged.stream()
                .filter(action -> direction != null && action.goes(direction))
                .filter(kind)
                .toList();
    }

    private Optional<Quote> dearest(List<PriceAction> actions) {
        return actions.stream()
                .map(PriceAction::price)
                .max(Comparator.comparingDouble(this::cost))
                .map(price -> {
                    List<PriceAction> tied = actions.stream()
                            .filter(action -> action.price() == price)
                            .toList();
                    return new Quote(price, "the dearest " + way() + " activation: " + Quote.unitsOf(tied));
                });
    }

    private Optional<Quote> mean(List<PriceAction> actions, String what) {
        if (actions.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Quote(
                Quote.mean(actions, PriceAction::price, action -> Math.abs(action.mwh())),
                "the mean of the " + way() + " " + what + ": " + Quote.unitsOf(actions)));
    }

    /** A volume that was rounded to 0 has lost its sign, and is taken to go the dominant way. */
    private Optional<Quote> afrrWithoutVolume() {
        List<PriceAction> rounded = unflagged.stream()
                .filter(action -> action.isAfrr() && action.mwh() == 0)
                .toList();
        if (direction == null || rounded.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Quote(
                Quote.mean(rounded, PriceAction::price, action -> 1),
                "the price of " + way() + " aFRR whose volume rounds to 0: " + Quote.unitsOf(rounded)));
    }

    private Quote avoidedActivation() {
        double midpoint = (period.bestUpOffer() + period.bestDownOffer()) / 2;
        return Quote.ifKnown(midpoint, "the midpoint of the best offers, as " + whyNoActivation())
                .orElseGet(this::dayAhead);
    }

    private Quote dayAhead() {
        return Quote.ifKnown(period.dayAheadPrice(), "the day-ahead price, as " + whyNoActivation())
                .orElseGet(() -> Quote.none(whyNoActivation() + " and there is no day-ahead price"));
    }

    private String whyNoActivation() {
        return direction == null ? "no direction dominated" : "nothing was activated " + way() + " for the balance";
    }

    /** A TSO pays for upward energy and is paid for downward energy, so there the lowest price is the dearest. */
    private double cost(double price) {
        return direction == Direction.DOWN ? -price : price;
    }

    private String way() {
        return direction == Direction.DOWN ? "downward" : "upward";
    }
}
