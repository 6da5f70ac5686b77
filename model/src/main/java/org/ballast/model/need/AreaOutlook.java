package org.ballast.model.need;

import java.util.List;

/** L1, L3: a partition's sums for one area on the steps after the mechanism's frame. */
public record AreaOutlook(String area, List<Step> steps) {

    /**
     * One step, in whole kW. The margins are those that an auction could buy, and are 0 where no neighbour could use them.
     *
     * @param upValue each kW of the up margin times its price in cents
     * @param downValue the same for the down margin
     */
    public record Step(long needKw, long upKw, long downKw, long startableKw, long upValue, long downValue) {

        public static final Step ZERO = new Step(0, 0, 0, 0, 0, 0);

        public Step plus(Step other) {
            return new Step(
                    needKw + other.needKw,
                    upKw + other.upKw,
                    downKw + other.downKw,
                    startableKw + other.startableKw,
                    upValue + other.upValue,
                    downValue + other.downValue);
        }
    }
}
