// The texture that a pass over the picture reads, with GN_SAMPLE_COUNT samples to a pixel.

#if GN_SAMPLE_COUNT > 1
uniform sampler2DMS u_source;
#else
uniform sampler2D u_source;
#endif

const int gn_samples = GN_SAMPLE_COUNT > 1 ? GN_SAMPLE_COUNT : 1;
