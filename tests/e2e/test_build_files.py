"""What each kind of build file says of its shaders."""
from harness import ProjectTest

BARRIER = "barrier-in-divergent-cf"
# The line of a finding tells the value of MODE.
PROBE = "[numthreads(64, 1, 1)] void main(uint t : SV_GroupIndex) {\n" + "".join(
    f"#if MODE == {mode}\nif (t == {mode}) GroupMemoryBarrierWithGroupSync();\n#endif\n" for mode in range(1, 7)
) + "}\n"


def project(body):
    return f"""<?xml version="1.0"?><!-- a <remark> --><Project><ItemGroup>
<ProjectConfiguration Include="Debug|x64" /><ProjectConfiguration Include="Release|x64" /></ItemGroup>
{body}</Project>"""


def item(metadata="", include="shaders\\a.hlsl"):
    return f'<ItemGroup><FxCompile Include="{include}">{metadata}</FxCompile></ItemGroup>'


def defines(text, condition=""):
    return f'<PreprocessorDefinitions Condition="{condition}">{text}</PreprocessorDefinitions>'


class BuildFileTest(ProjectTest):
    def setUp(self):
        super().setUp()
        self.write("shaders/a.hlsl", PROBE)
        self.write("shaders/b.hlsl", PROBE)

    def modes(self, *arguments):
        """As "a1 b2"; any other finding shows as its rule."""
        found = self.fields("file line rule", *arguments)
        return " ".join(f"{file[-6]}{line // 3}" if rule == BARRIER else rule for file, line, rule in found)

    def check(self, name, cases):
        for text, expected in cases:
            for ending in ("\n", "\r\n"):
                with self.subTest(text=text[:300], ending=ending):
                    self.write(name, text.replace("\n", ending))
                    self.assertEqual(self.modes(), expected)


class ShaderMake(BuildFileTest):
    def test_lines(self):
        self.check("Shaders.cfg", [
            ("shaders/a.hlsl -T cs -D OTHER={0,1} -D MODE={1,2,3} // -D MODE=4\n", "a1 a2 a3"),
            ("shaders/a.hlsl --profile=cs --define MODE=1 -o out -m 6_0\nshaders/b.hlsl -Tcs -DMODE=2\n", "a1 b2"),
            ('a.hlsl -T cs -X "-D MODE=5"\n', "a5"),
            ("#if 0\na.hlsl -T cs -D MODE=1\n#else\na.hlsl -T cs -D MODE=2\n#endif\n", "a2"),
            ("#ifdef SPIRV\na.hlsl -T cs -D MODE=1\n#else\na.hlsl -T cs -D MODE=2\n#endif\n", "a1 a2"),
            ("[tool]\noptions = -T {\n", ""),
            ("a.hlsl -T cs -D MODE={1,2\nb.hlsl -T cs -D MODE=3\nb.hlsl -T zs\n", "clippy::unresolved b3"),
        ])

    def test_a_finding_names_the_permutation_that_has_it(self):
        self.write("Shaders.cfg", "shaders/a.hlsl -T cs -D MODE={0,2}\n")
        self.assertEqual(self.fields("defines"), [["MODE=2"]])

    def test_an_entry_point_gets_only_its_own_defines(self):
        self.write("shaders/a.hlsl", PROBE + "[numthreads(1, 1, 1)] void Other() {}\n")
        self.write("Shaders.cfg", "shaders/a.hlsl -T cs -D MODE=1\nshaders/a.hlsl -T cs -E Other -D MODE=2\n")
        self.assertEqual(self.modes(), "a1")

    def test_a_named_shader_finds_the_build_above_it(self):
        self.write("Shaders.cfg", "shaders/a.hlsl -T cs -D MODE=1\n")
        self.assertEqual(self.modes("shaders/a.hlsl"), "a1")


class VisualStudio(BuildFileTest):
    def test_items(self):
        in_release = "'$(Configuration)|$(Platform)'=='Release|x64'"
        self.check("Game.vcxproj", [(project(body), expected) for body, expected in [
            (item(defines("MODE=1", in_release) + defines("MODE=2", "'$(Configuration)' == 'Debug'")), "a1"),
            (item(defines("MODE=1", "!('$(Unset)' != '' or false) And Exists('shaders')")), "a1"),
            (item(defines("MODE=1", "$([System.Math]::Max(1, 2)) &gt; 1")), ""),
            (item(defines("MODE=1") + "<ExcludedFromBuild>true</ExcludedFromBuild>"), ""),
            (item("<AdditionalOptions>/Tcs_6_5 /D &quot;MODE=2&quot; %(AdditionalOptions)</AdditionalOptions>"), "a2"),
            (item(defines("$(Unset);MODE=$(Mode)")) + "<PropertyGroup><Mode>3</Mode></PropertyGroup>", "a3"),
            (item(defines("MODE=4"), "**\\*.HLSL"), "a4 b4"),
            (item("", "shaders/*") + '<ItemGroup><FxCompile Update="shaders/b.hlsl" PreprocessorDefinitions="MODE=5" />'
             "</ItemGroup>", "b5"),
            ('<Choose><When Condition="false" /><Otherwise>' + item(defines("MODE=6")) + "</Otherwise></Choose>", "a6"),
            ('<ItemGroup><CustomBuild Include="shaders\\b.hlsl"><Command>dxc.exe -Tcs_6_0 -DMODE=1 -Fo"$(OutDir)a"'
             ' "%(FullPath)"\ndxc.exe -Tcs_6_0 -DMODE=2 %(Identity)</Command></CustomBuild></ItemGroup>', "b1 b2"),
        ]])

    def test_property_sheets(self):
        sheet = f"<Project><ItemDefinitionGroup><FxCompile>{defines('MODE=2')}</FxCompile></ItemDefinitionGroup></Project>"
        imports = '<Import Project="$(VCTargetsPath)\\Microsoft.Cpp.props" /><Import Project="my sheets\\A.props" />'
        self.write("Game.vcxproj", project(imports + item(defines("OTHER;%(PreprocessorDefinitions)"))))
        self.write("my sheets/a.props", sheet.replace("<Project>", '<Project><Import Project="a.props" />'))
        self.assertEqual(self.modes(), "a2")
        self.write("my sheets/a.props", sheet[:40])
        self.assertEqual(self.fields("file severity"), [("Game.vcxproj", "note")])
        (self.root / "my sheets/a.props").unlink()
        self.write("Directory.Build.props", sheet)
        self.assertEqual(self.modes(), "a2")

    def test_the_model_tells_the_compiler(self):
        self.write("shaders/mode.h", "#ifdef __hlsl_dx_compiler\n#define MODE 6\n#else\n#define MODE 5\n#endif\n")
        self.write("shaders/a.hlsl", '#include "mode.h"\n' + PROBE)
        for model, expected in (("5.1", "a5"), ("6.0", "a6")):
            self.write("Game.vcxproj", project(item(f"<ShaderModel>{model}</ShaderModel>")))
            self.assertEqual(self.modes(), expected)


class Scripts(BuildFileTest):
    def test_batch(self):
        self.check("tools/build.cmd", [
            ('@set "DXC=%SDK%\\bin\\dxc.exe"\n"%dxc%" /Tcs_6_0 /DMODE=1 "%~dp0..\\shaders\\a.hlsl" >log 2>&1\n', "a1"),
            ("rem dxc /DMODE=1 shaders\\a.hlsl\n:: dxc /DMODE=2 shaders\\a.hlsl\necho dxc /DMODE=3 shaders\\a.hlsl\n", ""),
            ("pushd ..\\shaders\nfor %%f in (*.hlsl) do (\n for %%m in (1 2) do %FXC% /D MODE=%%m %%~nf.hlsl\n)\n",
             "a1 a2 b1 b2"),
            ("call :Make a 3\ncall :Make b 4 || exit /b 1\nexit /b\n:Make\nset line=fxc shaders\\%1.hlsl /DMODE=%2\n"
             "%line% || set error=1\nexit /b\n", "a3 b4"),
            ('set M=1\nif "%1"=="debug" (set M=2) else (set M=3)\nif not defined X set X=-DMODE=!M!\n'
             "dxc %X% shaders\\a.hlsl\n", "a3"),
            ("set M=1\ngoto on\nset M=2\n:on\ndxc -DMODE=%M% shaders\\a.hlsl\ngoto on\n", "a1"),
            ("set M=1\nsetlocal\nset M=2\nendlocal\ncall :Local\ndxc -DMODE=%M% shaders\\a.hlsl\ngoto :eof\n"
             ":Local\nsetlocal\nset M=3\n", "a1"),
            ('call :Each 1 2 3\nexit /b\n:Each\nif "%1"=="" exit /b\ndxc -DMODE=%1 shaders\\a.hlsl\nshift\ngoto Each\n',
             "a1 a2 a3"),
            (":menu\nchoice\n" + "if errorlevel 1 call :build\n" * 9 + "goto menu\n"
             ":build\ndxc -DMODE=1 shaders\\a.hlsl\ngoto menu\n", "a1"),
            ('if "%SDK%"=="" goto usage\ndxc -DMODE=5 shaders\\a.hlsl\n:usage\n', "a5"),
            ("set F=-DMODE=1\nif exist C:\\x set F=%F% -Zi\ndxc %F% shaders\\a.hlsl\n", "a1"),
            ("set F=-DMODE=1\nif exist C:\\x set F=-DMODE=2\ndxc %F% shaders\\a.hlsl\n", ""),
            ("dxc -T cs_9 shaders\\a.hlsl\ndxc -DMODE=1 shaders\\b.hlsl\n", "b1 clippy::unresolved"),
            ("if 1==1 (\ndxc -DMODE=1 shaders\\b.hlsl\n", "clippy::unresolved"),
        ])

    def test_shell(self):
        self.check("tools/build.sh", [
            ('HERE="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"\nDXC=$(which dxc)\n'
             '"$DXC" -T cs_6_0 -D "MODE=${MODE:-1}" "$HERE/../shaders/a.hlsl" 2>/dev/null\n', "a1"),
            ("# dxc -DMODE=1 shaders/a.hlsl\ncat <<'END'\nit's\ndxc -DMODE=2 shaders/a.hlsl\nEND\n", ""),
            ('cd "$(dirname $0)/../shaders" || exit 1\nfor f in *.hlsl; do\n case $f in a*) m=1;; *) m=2;; esac\n'
             ' dxc -DMODE=$m "${f%.*}.hlsl"\ndone\n', "a1 b2"),
            ('make() {\n local name=$1; shift\n dxc "$@" shaders/$name.hlsl\n}\nmake a -D MODE=3\nmake b -DMODE=4\n',
             "a3 b4"),
            ("flags=(-T cs_6_0\n -D) # it's\nflags+=('MODE=5')\nif ! dxc \"${flags[@]}\" shaders/b.hlsl; then exit 1; fi\n",
             "b5"),
            ('m=1\nif [[ $1 == debug ]]; then m=2; elif [ -z "$1" ]; then m=3; fi\n[ $m = 3 ] && m=6\n'
             "dxc -DMODE=$m shaders/a.hlsl\n", "a6"),
            ("m=1\nf() { local m=2; }\nf\n(m=3; cd /)\ndxc -DMODE=$m shaders/a.hlsl\n", "a1"),
            ("m=2\nwhile read -r m; do [ $m = 2 ] || dxc -DMODE=3 shaders/a.hlsl; done; unset m\n"
             "dxc -DMODE=${m:-4} shaders/b.hlsl\n", "a3 b4"),
            ("if grep -q x y; then m=-DMODE=2; else m=-DMODE=3; fi\ndxc $m shaders/a.hlsl\n", ""),
            ('dxc -DMODE=1 "shaders/a.hlsl\n', "clippy::unresolved"),
        ])

    def test_powershell(self):
        self.check("tools/build.ps1", [
            ('$dxc = Join-Path $env:SDK "dxc.exe"\n& $dxc -T cs_6_0 `\n -D MODE=1 "$PSScriptRoot\\..\\shaders\\a.hlsl"\n',
             "a1"),
            ("<#\ndxc -DMODE=1 shaders/a.hlsl\n#>\nWrite-Host 'dxc -DMODE=2 shaders/a.hlsl'\n", ""),
            ('param([int]$Mode = 2, [switch]$Debug)\n$flags = @(\n "-T", "cs_6_0"\n)\nif ($Debug) { $Mode = 3 }\n'
             'else { $flags += "-DMODE=$Mode" }\ndxc.exe @flags shaders/b.hlsl\n', "b2"),
            ("foreach ($f in Get-ChildItem ../shaders -Filter *.hlsl) { dxc -D MODE=4 $f.FullName }\n", "a4 b4"),
            ('1, 2 | ForEach-Object { fxc /D "MODE=$($_)" shaders/a.hlsl }\n', "a1 a2"),
            ('function Make($Name, $Mode = 5) {\n & dxc "-DMODE=$Mode" "shaders/$Name.hlsl"\n}\n'
             "Make a\nMake -Mode 6 -Name b\n", "a5 b6"),
            ('$m = 1\nfunction F { $m = 2 }\nF\ndxc "-DMODE=$m" shaders/a.hlsl\n', "a1"),
            ("if ($a) {\ndxc -DMODE=1 shaders/a.hlsl\n", "clippy::unresolved"),
        ])

    def test_a_define_whose_value_is_not_known_stays_open(self):
        self.write("shaders/a.hlsl", "RWBuffer<uint> Out; groupshared uint Tile[4];\n"
                   "[numthreads(1, 1, 1)] void main() { Tile[CELL + 3] = 1; Out[0] = Tile[CELL + 3]; }\n")
        for value, is_faulty in (("1", True), ("$(cat cell)", False)):
            self.write("build.sh", f"dxc -T cs_6_0 -DCELL={value} shaders/a.hlsl\n")
            self.assertEqual(bool(set(self.fields("severity")) - {"note"}), is_faulty)

    def test_a_script_is_never_run(self):
        self.write("build.sh", "X=$(touch ran)\ntouch ran\ndxc -DMODE=1 shaders/a.hlsl > ran\n")
        self.assertEqual(self.modes(), "a1")
        self.assertFalse((self.root / "ran").exists())


class Runaways(BuildFileTest):
    def test_each_costs_one_note(self):
        for name, text in {
            "deep.vcxproj": "<FxCompile>" * 100_000,
            "grows.vcxproj": project("<PropertyGroup>" + "<A>x$(A)$(A)</A>" * 99 + "</PropertyGroup>" + item()),
            "deep.bat": "dxc\n" + "(" * 100_000,
            "grows.bat": "dxc\n" + "set A=x%A%%A%\n" * 99,
            "calls.bat": "dxc\n:again\n" + "call :again\n" * 99,
            "deep.sh": "dxc\n" + "{ " * 100_000,
            "grows.sh": "dxc\n" + "A=x$A$A\n" * 99,
            "loops.sh": "dxc\n" + "for a in 1 2 3 4; do " * 50 + ":" + "; done" * 50,
            "deep.ps1": "dxc\n" + "{" * 100_000,
            "grows.ps1": "dxc\n" + '$a = "x$a$a"\n' * 99,
        }.items():
            with self.subTest(name=name):
                path = self.write(name, text)
                found = self.fields("file severity")
                path.unlink()
                self.assertEqual(found, [(name, "note")])
