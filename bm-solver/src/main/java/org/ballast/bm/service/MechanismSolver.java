package org.ballast.bm.service;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.GridShareRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.SimulatedCostRecord;
import org.ballast.avro.SimulationRequestRecord;
import org.ballast.avro.SimulationResultRecord;
import org.ballast.avro.UnitStateRecord;
import org.ballast.bm.mechanism.Mechanism;
import org.ballast.bm.mechanism.Simulations;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.gate.Gate;
import org.ballast.model.grid.GridShare;
import org.ballast.model.need.SimulatedCost;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitState;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.Proposals;
import org.ballast.schemas.mapping.StateMapping;
import org.ballast.schemas.stage.Solver;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/** The solver stage: it runs the mechanism for an area, or a TSO's simulations, once it has all the area's unit states. */
public final class MechanismSolver implements Solver {
    public static final String STAGE = "bm-solver";

    private final Cluster cluster;
    private final @Nullable Path modelFolder;

    /** With a folder, each solved model is written there as MPS. */
    public MechanismSolver(Cluster cluster, @Nullable Path modelFolder) {
        this.cluster = cluster;
        this.modelFolder = modelFolder;
    }

    @Override
    public List<Topic<?>> inputs() {
        return List.of(Topics.UNIT_STATES, Topics.IMBALANCES, Topics.SIMULATION_REQUESTS, Topics.MECHANISM_GRID);
    }

    @Override
    public @Nullable Key key(SpecificRecord record) {
        if (record instanceof UnitStateRecord state) {
            return Key.of(state.getGate(), state.getArea());
        } else if (record instanceof GridShareRecord grid) {
            return Key.of(grid.getMarker().getGate(), grid.getArea());
        } else if (record instanceof SimulationRequestRecord request) {
            return Key.of(request.getGate(), request.getArea());
        }
        var imbalance = (ImbalanceRecord) record;
        return GateMapping.gate(imbalance.getGate()).kind() == Gate.Kind.MECHANISM
                ? Key.of(imbalance.getGate(), imbalance.getArea())
                : null;
    }

    @Override
    public Job newJob() {
        return new AreaJob();
    }

    private final class AreaJob implements Job {
        private final List<UnitState> units = new ArrayList<>();
        private final List<GridShare> grid = new ArrayList<>();
        private @Nullable SpecificRecord task;
        private @Nullable BriefRecord brief;

        @Override
        public void add(SpecificRecord record) {
            if (record instanceof UnitStateRecord state) {
                units.add(StateMapping.state(state));
            } else if (record instanceof GridShareRecord share) {
                grid.add(GridMapping.share(share));
            } else {
                task = record;
                brief = record instanceof ImbalanceRecord imbalance
                        ? imbalance.getBrief()
                        : ((SimulationRequestRecord) record).getBrief();
            }
        }

        @Override
        public @Nullable BriefRecord complete() {
            return brief != null && units.size() + grid.size() == brief.getExpected() ? brief : null;
        }

        @Override
        public Duration timeLimit(Settings settings) {
            return settings.mechanism().timeLimit();
        }

        @Override
        public List<ProducerRecord<String, byte[]>> run(Settings settings, Duration timeLimit) {
            if (task instanceof SimulationRequestRecord request) {
                List<SimulatedCost> costs = Simulations.run(
                        GateMapping.gate(request.getGate()),
                        settings.area(request.getArea()),
                        List.copyOf(request.getQuantities()),
                        units,
                        settings,
                        timeLimit);
                return List.of(cluster.record(
                        Topics.SIMULATION_RESULTS,
                        request.getArea(),
                        new SimulationResultRecord(
                                request.getGate(),
                                request.getArea(),
                                costs.stream()
                                        .map(cost -> new SimulatedCostRecord(cost.quantityMw(), cost.hourlyCosts()))
                                        .toList())));
            }
            MechanismResult result = Mechanism.solve(
                    OrderMapping.imbalance((ImbalanceRecord) requireNonNull(task)),
                    units,
                    GridShare.factsOf(grid),
                    settings,
                    timeLimit,
                    modelFolder);
            return Proposals.of(result).stream()
                    .map(part -> cluster.record(Topics.PROPOSALS, result.area(), part))
                    .toList();
        }
    }
}
