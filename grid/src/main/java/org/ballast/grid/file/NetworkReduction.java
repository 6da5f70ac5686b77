package org.ballast.grid.file;

import static java.util.Objects.requireNonNull;

import com.powsybl.iidm.network.Branch;
import com.powsybl.iidm.network.DanglingLine;
import com.powsybl.iidm.network.HvdcLine;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.LimitType;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.LoadingLimits;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.openloadflow.network.LfBranch;
import com.powsybl.openloadflow.network.LfBus;
import com.powsybl.openloadflow.network.LfNetwork;
import com.powsybl.openloadflow.network.LfNetworkParameters;
import com.powsybl.openloadflow.network.LoadFlowModel;
import com.powsybl.openloadflow.network.PiModel;
import com.powsybl.openloadflow.network.impl.Networks;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;

/**
 * Reduces a network to buses and lines, as Open Load Flow models it: closed switches join buses, a transformer has its
 * present taps, and one with three windings is a star.
 */
final class NetworkReduction {
    private final Network network;
    private final Collection<String> zones;

    /** By the id of each bus in PowSyBl's bus view. */
    private final Map<String, Bus> buses = new LinkedHashMap<>();

    private final List<Line> lines = new ArrayList<>();

    NetworkReduction(Network network, Collection<String> zones) {
        this.network = network;
        this.zones = zones;
    }

    PowerGrid grid() {
        var parameters = new LfNetworkParameters()
                .setLoadFlowModel(LoadFlowModel.DC)
                .setComputeMainConnectedComponentOnly(false);
        for (LfNetwork part : Networks.load(network, parameters)) {
            part.getBuses().forEach(bus -> buses.put(bus.getId(), bus(bus)));
            part.getBranches().stream()
                    .filter(branch -> branch.getBus1() != null
                            && branch.getBus2() != null
                            && branch.getBus1() != branch.getBus2())
                    .forEach(this::add);
        }
        network.getHvdcLines().forEach(this::add);
        return new PowerGrid(List.copyOf(buses.values()), lines);
    }

    private Bus bus(LfBus modelled) {
        var bus = network.getBusView().getBus(modelled.getId());
        if (bus == null) {
            return new Bus(modelled.getId().strip(), "", 0);
        }
        VoltageLevel level = bus.getVoltageLevel();
        Stream<? extends Identifiable<?>> named = level.getTopologyKind() == TopologyKind.BUS_BREAKER
                ? level.getBusBreakerView().getBusStreamFromBusViewBusId(bus.getId())
                : level.getNodeBreakerView()
                        .getBusbarSectionStream()
                        .filter(section ->
                                bus.equals(section.getTerminal().getBusView().getBus()));
        return new Bus(
                named.map(Identifiable::getId)
                        .sorted()
                        .findFirst()
                        .orElse(bus.getId())
                        .strip(),
                level.getSubstation()
                        .flatMap(Substation::getCountry)
                        .flatMap(country -> zones.stream()
                                .filter(country.name()::equalsIgnoreCase)
                                .findFirst())
                        .orElse(""),
                Math.max(
                        0,
                        Amounts.power(
                                bus.getLoadStream().mapToDouble(Load::getP0).sum())));
    }

    private String name(String busId) {
        return requireNonNull(buses.get(busId)).name();
    }

    private void add(LfBranch branch) {
        PiModel model = branch.getPiModel();
        lines.add(new Line(
                branch.getId().strip(),
                name(branch.getBus1().getId()),
                name(branch.getBus2().getId()),
                Line.Type.AC,
                model.getX() / model.getR1(),
                Amounts.power(rating(branch)),
                Math.toDegrees(model.getA1()),
                0));
    }

    private void add(HvdcLine link) {
        var from = link.getConverterStation1().getTerminal().getBusView().getBus();
        var to = link.getConverterStation2().getTerminal().getBusView().getBus();
        if (from != null && to != null) {
            int sign = link.getConvertersMode() == HvdcLine.ConvertersMode.SIDE_1_RECTIFIER_SIDE_2_INVERTER ? 1 : -1;
            lines.add(Line.dc(
                    link.getId().strip(),
                    name(from.getId()),
                    name(to.getId()),
                    link.getMaxP(),
                    sign * link.getActivePowerSetpoint()));
        }
    }

    private double rating(LfBranch modelled) {
        Identifiable<?> element = network.getIdentifiable(
                modelled.getBranchType() == LfBranch.BranchType.TIE_LINE
                        ? modelled.getId()
                        : modelled.getOriginalIds().get(0));
        if (element instanceof Branch<?> branch) {
            return Stream.of(TwoSides.values())
                    .mapToDouble(side -> rating(branch.getTerminal(side), type -> branch.getLimits(type, side)))
                    .min()
                    .orElseThrow();
        } else if (element instanceof ThreeWindingsTransformer star) {
            ThreeWindingsTransformer.Leg leg =
                    star.getLeg(modelled.getOriginalSide().orElseThrow());
            return rating(leg.getTerminal(), leg::getLimits);
        }
        var line = (DanglingLine) element;
        return rating(line.getTerminal(), type -> switch (type) {
            case CURRENT -> line.getCurrentLimits();
            case ACTIVE_POWER -> line.getActivePowerLimits();
            default -> line.getApparentPowerLimits();
        });
    }

    /** The tightest permanent limit of one end. Amperes count at the nominal voltage, and MVA as MW. */
    private static double rating(Terminal end, Function<LimitType, Optional<? extends LoadingLimits>> limits) {
        return Stream.of(LimitType.CURRENT, LimitType.ACTIVE_POWER, LimitType.APPARENT_POWER)
                .mapToDouble(type ->
                        limits.apply(type).map(LoadingLimits::getPermanentLimit).orElse(Double.NaN)
                                * (type == LimitType.CURRENT
                                        ? Math.sqrt(3) * end.getVoltageLevel().getNominalV() / 1000
                                        : 1))
                .filter(mw -> mw <= Limits.MAGNITUDE)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }
}
