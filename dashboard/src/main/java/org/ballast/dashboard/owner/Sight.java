package org.ballast.dashboard.owner;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.dashboard.summary.FrameSummary;
import org.ballast.dashboard.web.Caller;
import org.ballast.model.bidding.OrderIds;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Cut;
import org.jspecify.annotations.Nullable;

/**
 * What one caller may see: everything, or what belongs to some portfolios. The pipeline's reasons name other units, orders and
 * lines, so a provider gets only the wordings that are listed here.
 */
public final class Sight {
    public static final Sight ALL = new Sight(List.of(), null);

    /** No two units can share such an id, and none is like those that Ballast makes. */
    private static final Pattern PROVIDERS_ID = Pattern.compile("(.+)/[^/:]+");

    private static final Pattern ABOUT_ITSELF = Pattern.compile(
            "its block is accepted at its minimum|the rest of its block was not worth accepting|its minimum is [\\d.]+ MW"
                    + "|it offers less than 0\\.001 MW|no need asks for it, and its area forbids BSP orders to match each other");
    private static final Pattern ABOUT_ANOTHER = Pattern.compile(
            "(?:by|it needs|coupling .+ ties it to) (.+?)(?: in full|, which took its place and cannot give way on this step alone|, which takes no part)?");
    private static final Pattern ABOUT_THE_NEED = Pattern.compile(
            "for the (?:need|surplus) of [\\d.]+ MW at [-:\\dTZ]+|ordered at \\S+ for a (?:shortage|surplus) of .*");

    private final List<String> portfolios;
    private final @Nullable Register register;

    private Sight(List<String> portfolios, @Nullable Register register) {
        this.portfolios = portfolios;
        this.register = register;
    }

    public static Sight of(Caller caller, Register register) {
        return caller.seesAll() ? ALL : new Sight(caller.portfolios(), register);
    }

    public boolean isWhole() {
        return register == null;
    }

    /** The one that is meant where none is named: a provider's first, or else that of the units which name none. */
    public String usualPortfolio() {
        return portfolios.isEmpty() ? "" : portfolios.get(0);
    }

    public boolean portfolio(String name) {
        return register == null || portfolios.contains(name);
    }

    public boolean unit(String name) {
        return register == null
                || register.holding(name)
                        .filter(held -> portfolios.contains(held.portfolio()))
                        .isPresent();
    }

    public boolean activation(Activation activation) {
        return isWhole() || (activation.movesUnit() && unit(activation.unit()));
    }

    /** A border may share its name with a unit. */
    public boolean cut(Cut cut) {
        return isWhole() || (!cut.rule().equals("R3") && unit(cut.subject()));
    }

    /** Whether the order with this id that lies in [from, to) is for one of its units. */
    public boolean order(String id, Instant from, Instant to) {
        if (register == null) {
            return true;
        }
        List<String> units = Stream.concat(OrderIds.unitOf(id).stream(), register.bidders(id, from, to).stream())
                .toList();
        return units.isEmpty()
                ? unitOfId(id).filter(this::unit).isPresent()
                : units.stream().allMatch(this::unit);
    }

    /** The unit in an id of the form that a provider must give: {@code UNIT/LABEL}, with no slash or colon in the label. */
    public static Optional<String> unitOfId(String id) {
        return Optional.of(PROVIDERS_ID.matcher(id)).filter(Matcher::matches).map(match -> match.group(1));
    }

    /** Words that may name anyone. */
    public String words(String text) {
        return isWhole() ? text : "";
    }

    /** Why one of its orders, in the auction for [from, to), got its volume. */
    public String outcomeDetail(String detail, Instant from, Instant to) {
        if (isWhole() || detail.isEmpty() || ABOUT_ITSELF.matcher(detail).matches()) {
            return detail;
        }
        Matcher other = ABOUT_ANOTHER.matcher(detail);
        return other.matches() && order(other.group(1), from, to) ? detail : "";
    }

    /** Why one of its units was activated. */
    public String activationReason(String reason) {
        Matcher need = ABOUT_THE_NEED.matcher(reason);
        return isWhole() ? reason : need.lookingAt() ? need.group() : "";
    }

    /** Why its input was refused. The nearest name to a wrong one may be a rival's. */
    public String refusal(String reason) {
        return isWhole() ? reason : reason.replaceFirst("(?s); did you mean '.*", "");
    }

    public FrameSummary of(FrameSummary gate) {
        return isWhole() ? gate : gate.withoutDetail();
    }
}
