package org.tensorflow.lite;

/** The signature that devnet calls. LiteRT's own Java library is not among the packages that CI can install. */
public interface Tensor {
  int[] shape();
}
