package org.ballast.grid.check;

import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.impl.NetworkFactoryImpl;
import com.powsybl.openloadflow.dc.DcLoadFlowContext;
import com.powsybl.openloadflow.dc.DcLoadFlowEngine;
import com.powsybl.openloadflow.dc.DcLoadFlowParameters;
import com.powsybl.openloadflow.network.LfBranch;
import com.powsybl.openloadflow.network.LfNetwork;
import com.powsybl.openloadflow.network.LfNetworkParameters;
import com.powsybl.openloadflow.network.LoadFlowModel;
import com.powsybl.openloadflow.network.impl.Networks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.ballast.grid.flow.Matrices;
import org.ballast.model.grid.Bus;
import org.ballast.model.grid.Line;
import org.ballast.model.grid.PowerGrid;
import org.ballast.model.input.BadInputException;

/** The DC load flow of a grid's AC lines. Buses and lines are numbered by their places in the grid. It belongs to one thread. */
public final class FullLoadFlow {
    /** At this voltage an ohm is one per unit on 100 MVA. */
    private static final double KILOVOLTS = 10;

    private static final double BASE_MVA = 100;

    private final Network network = new NetworkFactoryImpl().createNetwork("grid", "ballast");
    private final List<Load> loads = new ArrayList<>();
    private final int lines;

    /** @param without lines whose loss leaves the grid whole */
    public FullLoadFlow(PowerGrid grid, BitSet without) {
        lines = grid.lines().size();
        Substation all = network.newSubstation().setId("all").add();
        for (Bus bus : grid.buses()) {
            VoltageLevel level = all.newVoltageLevel()
                    .setId("level " + bus.name())
                    .setNominalV(KILOVOLTS)
                    .setTopologyKind(TopologyKind.BUS_BREAKER)
                    .add();
            level.getBusBreakerView().newBus().setId("bus " + bus.name()).add();
            loads.add(level.newLoad()
                    .setId("load " + bus.name())
                    .setBus("bus " + bus.name())
                    .setP0(0)
                    .setQ0(0)
                    .add());
        }
        String first = grid.buses().get(0).name();
        network.getVoltageLevel("level " + first)
                .newGenerator()
                .setId("slack")
                .setBus("bus " + first)
                .setMinP(0)
                .setMaxP(1)
                .setTargetP(0)
                .setTargetQ(0)
                .setVoltageRegulatorOn(false)
                .add();
        for (int place = 0; place < lines; place++) {
            Line line = grid.lines().get(place);
            if (!line.isDc() && !without.get(place)) {
                all.newTwoWindingsTransformer()
                        .setId(String.valueOf(place))
                        .setBus1("bus " + line.from())
                        .setBus2("bus " + line.to())
                        .setVoltageLevel1("level " + line.from())
                        .setVoltageLevel2("level " + line.to())
                        .setRatedU1(KILOVOLTS)
                        .setRatedU2(KILOVOLTS)
                        .setR(0)
                        .setX(line.reactance())
                        .add()
                        .newPhaseTapChanger()
                        .setTapPosition(0)
                        .beginStep()
                        .setAlpha(line.phaseShift())
                        .endStep()
                        .add();
            }
        }
    }

    /** @param injections MW by bus, which add up to 0 */
    public double[] flows(double[] injections) {
        for (int bus = 0; bus < injections.length; bus++) {
            loads.get(bus).setP0(-injections[bus]);
        }
        var modelling = new LfNetworkParameters().setLoadFlowModel(LoadFlowModel.DC);
        LfNetwork model = Networks.load(network, modelling).get(0);
        var parameters = new DcLoadFlowParameters()
                .setNetworkParameters(modelling)
                .setMatrixFactory(Matrices.BEST)
                .setDistributedSlack(false);
        try (var context = new DcLoadFlowContext(model, parameters)) {
            if (!new DcLoadFlowEngine(context).run().isSuccess()) {
                throw new BadInputException("grid", "its load flow has no solution");
            }
            double[] flows = new double[lines];
            for (LfBranch branch : model.getBranches()) {
                flows[Integer.parseInt(branch.getId())] =
                        BASE_MVA * branch.getP1().eval();
            }
            return flows;
        }
    }
}
