// The binding of the cpp-group-size shaders.
class FMirrorCS : public FGlobalShader {
    DECLARE_GLOBAL_SHADER(FMirrorCS);
    static void ModifyCompilationEnvironment(const FGlobalShaderPermutationParameters& Parameters,
                                             FShaderCompilerEnvironment& OutEnvironment) {
        OutEnvironment.SetDefine(TEXT("GROUP_WIDTH"), 64);
    }
};
IMPLEMENT_GLOBAL_SHADER(FMirrorCS, "/Plugin/Cases/cpp-group-size.bad.usf", "ReverseCS", SF_Compute);
