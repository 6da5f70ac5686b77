package org.ballast.dashboard.door;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ballast.dashboard.owner.Register;
import org.ballast.dashboard.owner.Sight;
import org.ballast.model.admission.InputRules;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.order.Coupling;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** What a provider may send. A rival's unit is refused in the same words as one that does not exist. */
record WriteRights(Sight sight, Register register, Settings settings) {
    private static final String ID_FORM = "the name of one of your units, a slash, and a label with no slash or colon";

    List<Fault> check(Input input) {
        var faults = new ArrayList<Fault>();
        if (input instanceof Unit unit) {
            check(unit, faults);
        } else if (input instanceof Update update && update.series().subject() != Series.Subject.UNIT) {
            faults.add(new Fault(
                    "series", Labels.of(update.series()) + " is not a unit's series, and only an operator may set it"));
        } else if (input instanceof Update update) {
            requireOwn("subject", update.subject(), faults);
        } else if (input instanceof OutsideOrders bids) {
            check(bids, faults);
        } else if (input instanceof Answer answer) {
            List<Activation> answered = register.answered(answer);
            if (InputRules.check(answer).isEmpty()
                    && (answered.isEmpty() || !answered.stream().allMatch(sight::activation))) {
                faults.add(new Fault(DoorChecks.subjectOf(answer), "names no activation of your units"));
            }
        } else {
            faults.add(new Fault("JSON", "only an operator may send this"));
        }
        return faults;
    }

    /** Documents name units by name or by EIC code alike, so either could draw in what is meant for another. */
    private void check(Unit unit, List<Fault> faults) {
        if (!sight.portfolio(unit.portfolio())) {
            faults.add(new Fault("portfolio", "must be one of this token's portfolios"));
        }
        if (!sight.unit(unit.name()) && isTaken(unit.name())) {
            faults.add(new Fault(
                    "name", "is taken; choose another, or ask the operator to declare the unit in your portfolio"));
        }
        if (!unit.eic().isEmpty() && isTaken(unit.eic())) {
            faults.add(new Fault("eic", "is taken"));
        }
    }

    private boolean isTaken(String code) {
        return (register.isNamed(code) && !sight.unit(code))
                || !register.coded(code).stream().allMatch(sight::unit)
                || settings.zones().contains(code)
                || settings.areas().stream().anyMatch(area -> area.name().equals(code))
                || settings.borders().stream().anyMatch(border -> border.name().equals(code));
    }

    /** An id replaces any earlier one, and a coupling or a link reaches the orders that it names, whoever sent them. */
    private void check(OutsideOrders bids, List<Fault> faults) {
        for (int i = 0; i < bids.orders().size(); i++) {
            Order bid = bids.orders().get(i);
            String place = "orders[" + i + "].";
            if (bid.party() != Order.Party.BSP) {
                faults.add(new Fault(place + "party", "must be bsp; only an operator may place a need"));
            }
            if (requireOwn(place + "unit", bid.unit(), faults)
                    && !(Sight.unitOfId(bid.id()).equals(Optional.of(bid.unit()))
                            && sight.order(bid.id(), Instant.MIN, Instant.MAX))) {
                faults.add(new Fault(
                        place + "id", "must be '" + bid.unit() + "/' and a label of your own with no slash or colon"));
            }
        }
        for (int i = 0; i < bids.couplings().size(); i++) {
            Coupling coupling = bids.couplings().get(i);
            requireOwnId("couplings[" + i + "].id", coupling.id(), faults);
            for (String order : coupling.orders()) {
                requireOwnId("couplings[" + i + "].orders", order, faults);
            }
        }
        for (int i = 0; i < bids.links().size(); i++) {
            requireOwnId("links[" + i + "].order", bids.links().get(i).order(), faults);
            requireOwnId("links[" + i + "].earlier_order", bids.links().get(i).earlierOrder(), faults);
        }
    }

    private void requireOwnId(String field, String id, List<Fault> faults) {
        if (Sight.unitOfId(id).filter(sight::unit).isEmpty() || !sight.order(id, Instant.MIN, Instant.MAX)) {
            faults.add(new Fault(field, "must be " + ID_FORM));
        }
    }

    private boolean requireOwn(String field, String unit, List<Fault> faults) {
        boolean own = sight.unit(unit);
        if (!own) {
            faults.add(new Fault(field, "is no unit of your portfolios; a unit must be declared first"));
        }
        return own;
    }
}
