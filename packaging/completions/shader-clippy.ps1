# Commands, flags, choices and rules are asked of the program, so they suit its version.
Register-ArgumentCompleter -Native -CommandName shader-clippy, shader-clippy.exe -ScriptBlock {
    param($word, $ast, $cursor)

    $before = @($ast.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } |
        ForEach-Object { $_.Extent.Text })
    if ($before.Count -eq 0) { return }
    $program = $ast.GetCommandName()
    $flag = $before[-1]
    $prefix = ''
    if ($word -match '^(--[a-z-]+)=') {
        $flag = $Matches[1]
        $prefix = $Matches[0]
    }

    $found = @()
    if ($before.Count -eq 1) {
        $found = @('--help', '--version')
        $found += & $program --help | ForEach-Object { if ($_ -cmatch '^  ([a-z]+)  ') { $Matches[1] } }
    } elseif ($flag -in 'explain', '--select', '--allow', '--warn', '--deny') {
        $found = @(& $program rules | ForEach-Object { ($_ -split ' ')[0] })
        if ($flag -ne 'explain') { $found += 'all', 'correctness', 'suspicious', 'perf', 'pedantic' }
        if ($prefix -and $word -match '^.*,') { $prefix = $Matches[0] }
    } else {
        $help = (& $program $before[1] --help 2>$null) -join "`n"
        if (-not $prefix -and $word.StartsWith('-')) {
            $found = [regex]::Matches($help, '--[a-z][a-z-]+') | ForEach-Object { $_.Value }
        } elseif ($flag.StartsWith('--') -and $help -match ([regex]::Escape($flag) + ' \S*\{(.*)\}')) {
            $found = $Matches[1] -split ','
        }
    }
    # With no result, PowerShell completes a path.
    $found | ForEach-Object { "$prefix$_" } | Where-Object { $_.StartsWith($word) } | ForEach-Object {
        [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
    }
}
