package org.ballast.grid.flow;

import com.powsybl.math.matrix.DenseMatrixFactory;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrixFactory;

/** PowSyBl's sparse solver is native code. On a platform that it is not built for, its dense one gives the same factors. */
public final class Matrices {
    public static final MatrixFactory BEST = best();

    private Matrices() {}

    private static MatrixFactory best() {
        try {
            MatrixFactory sparse = new SparseMatrixFactory();
            var one = sparse.create(1, 1, 1);
            one.set(0, 0, 1);
            one.decomposeLU().close();
            return sparse;
        } catch (LinkageError | RuntimeException unavailable) {
            return new DenseMatrixFactory();
        }
    }
}
