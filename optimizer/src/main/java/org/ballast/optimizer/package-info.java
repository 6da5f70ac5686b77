/**
 * Linear and mixed-integer programmes, written as algebra and solved with HiGHS through its C API. It knows nothing of
 * balancing, and may use no other package of Ballast.
 */
package org.ballast.optimizer;
