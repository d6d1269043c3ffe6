// The binding of the cpp-selects-kernel shaders.
class FReverseCS : public FGlobalShader {
    DECLARE_GLOBAL_SHADER(FReverseCS);
    static void ModifyCompilationEnvironment(const FGlobalShaderPermutationParameters& Parameters,
                                             FShaderCompilerEnvironment& OutEnvironment) {
        OutEnvironment.SetDefine(TEXT("REVERSE_PASS"), 1);
    }
};
IMPLEMENT_GLOBAL_SHADER(FReverseCS, "/Plugin/Cases/cpp-selects-kernel.bad.usf", "ReverseCS", SF_Compute);
