package org.ballast.clearing.service;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.ballast.avro.BriefRecord;
import org.ballast.avro.GridShareRecord;
import org.ballast.avro.OfferRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.clearing.gate.AuctionGate;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.Proposals;
import org.ballast.schemas.stage.Solver;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/** The clearing stage: an auction is complete once it has every area's orders and all the offers and facts of the grid that they count. */
public final class AuctionSolver implements Solver {
    public static final String STAGE = "clearing";

    private final Cluster cluster;
    private final @Nullable Path modelFolder;

    /** With a folder, each solved model is written there as MPS. */
    public AuctionSolver(Cluster cluster, @Nullable Path modelFolder) {
        this.cluster = cluster;
        this.modelFolder = modelFolder;
    }

    @Override
    public List<Topic<?>> inputs() {
        return List.of(Topics.BSP_ORDERS, Topics.TSO_ORDERS, Topics.AUCTION_GRID);
    }

    @Override
    public Key key(SpecificRecord record) {
        if (record instanceof GridShareRecord grid) {
            return Key.of(grid.getMarker().getGate(), "");
        }
        return Key.of(record instanceof OfferRecord offer ? offer.getGate() : ((TsoOfferRecord) record).getGate(), "");
    }

    @Override
    public Job newJob() {
        return new AuctionJob();
    }

    private final class AuctionJob implements Job {
        private final AuctionGate auction = new AuctionGate();
        private @Nullable BriefRecord brief;
        private int areas;
        private int offers;
        private int expectedOffers;

        @Override
        public void add(SpecificRecord record) {
            if (record instanceof TsoOfferRecord need) {
                auction.add(
                        OrderMapping.tsoOffer(need),
                        need.getCapacities().stream()
                                .map(OrderMapping::capacity)
                                .toList());
                brief = need.getBrief();
                areas = GateMapping.settings(brief.getSettings()).areas().size();
                expectedOffers += brief.getExpected();
            } else if (record instanceof GridShareRecord grid) {
                auction.add(GridMapping.share(grid));
                offers++;
            } else {
                auction.add(OrderMapping.offer((OfferRecord) record));
                offers++;
            }
        }

        @Override
        public @Nullable BriefRecord complete() {
            return auction.areas() == areas && offers == expectedOffers ? brief : null;
        }

        @Override
        public Duration timeLimit(Settings settings) {
            return settings.timeLimit(auction.gate().process());
        }

        @Override
        public List<ProducerRecord<String, byte[]>> run(Settings settings, Duration timeLimit) {
            return auction.clear(settings, timeLimit, modelFolder).stream()
                    .flatMap(result -> Proposals.of(result).stream())
                    .map(part -> cluster.record(Topics.PROPOSALS, auction.gate().id(), part))
                    .toList();
        }
    }
}
