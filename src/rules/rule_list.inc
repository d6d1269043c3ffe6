// Every rule, by the name of its definition.
RULE(quadanyQuadallNonQuadStage)
RULE(startvertexlocationNotVsInput)
RULE(waveopsIncludeHelperLanesOnNonPixel)
RULE(wavereadlaneatConstantZeroToReadfirst)
RULE(wavesizeRangeDisordered)
