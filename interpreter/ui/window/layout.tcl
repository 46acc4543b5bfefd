# Puts the window together and shows it.

# Each command is a label, a shortcut as it is spelt and as it is bound, and a script.
set commands {
    File {
        "Load..."              Ctrl+O       <Control-o> {load_answers 0}
        "Load and Freeze..."   Ctrl+Shift+O <Control-O> {load_answers 1}
        "Save"                 Ctrl+S       <Control-s> save
        "Save As..."           Ctrl+Shift+S <Control-S> save_as
        "Save and Exit"        Ctrl+Shift+X <Control-X> save_and_exit
        "Quit"                 Ctrl+Q       <Control-q> quit
    }
    Edit {
        "Undo"                 Ctrl+Z       <Control-z> {travel undo}
        "Redo"                 Ctrl+Shift+Z <Control-Z> {travel redo}
        "Reset to Default"     Ctrl+D       <Control-d> reset_answer
        "Search"               Ctrl+F       <Control-f> start_search
    }
    View {
        "Menus"                Ctrl+M       <Control-m> {show_tab menus}
        "Changes"              Ctrl+R       <Control-r> {show_tab changes}
        "New Questions"        Ctrl+N       <Control-n> {show_tab new}
        "Back from a Link"     Alt+Left     <Alt-Left>  go_back
        "Suppressed Symbols"   Ctrl+U       <Control-u> toggle_suppressed
    }
}

proc make_menu_bar {} {
    . configure -menu [menu .menu -relief flat]
    foreach {title items} $::commands {
        set menu [menu .menu.[string tolower $title]]
        .menu add cascade -label $title -underline 0 -menu $menu
        foreach {label spelling event script} $items {
            $menu add command -label $label -accelerator $spelling -command $script
            bind . $event $script
        }
    }
}

proc make_tool_bar {} {
    ttk::frame .bar -padding [list [scaled 10] [scaled 4]]
    ttk::label .bar.banner -text [dict get [cml status] banner] -font Title
    ttk::label .bar.notice -foreground $::colour(warning) -width 1
    ttk::label .bar.label -text Search -foreground $::colour(faint)
    ttk::entry .bar.search -textvariable query -width 26
    pack .bar.search -side right
    pack .bar.label -side right -padx [scaled 8]
    pack [ttk::checkbutton .bar.all -text "Show suppressed" -variable shows_suppressed \
              -command toggle_suppressed -takefocus 0] -side right -padx [scaled 10]
    foreach {name script} {redo {travel redo} undo {travel undo} save save load {load_answers 0}} {
        pack [ttk::button .bar.$name -text [string totitle $name] -style Toolbutton \
                  -command $script -takefocus 0] -side right
    }
    pack .bar.banner -side left
    pack .bar.notice -side left -fill x -expand 1 -padx [scaled 10]

    set ::query ""
    trace add variable ::query write query_changed
    bind .bar.search <Return> {jump_to [current_row]}
    bind .bar.search <Escape> {show_tab menus}
    bind .bar.search <Down> {ttk::treeview::Keynav [current_tree] down}
    bind .bar.search <Up> {ttk::treeview::Keynav [current_tree] up}
    bind .bar.search <Tab> {focus [current_tree]; break}
    return .bar
}

proc make_panes {} {
    ttk::panedwindow .panes -orient vertical
    ttk::panedwindow .panes.upper -orient horizontal
    ttk::notebook $::tabs -takefocus 0
    foreach {name title} {menus Menus search Search changes Changes new New} {
        make_tab $name $title
    }
    $::tabs.changes.tree column value -width [scaled 200]
    $::tabs.changes.tree column #0 -width [scaled 154]
    bind $::tabs <<NotebookTabChanged>> {if {[current_tab] ne $fresh_tab} {show_tab [current_tab]}}
    .panes.upper add $::tabs -weight 3
    .panes.upper add [make_detail] -weight 0
    .panes add .panes.upper -weight 1
    .panes add [make_pane .panes.messages -height 5] -weight 0
    return .panes
}

proc show_window {} {
    rename send {} ;# or other programs on the display could run commands here
    make_fonts
    make_styles
    make_menu_bar
    pack [make_tool_bar] -fill x
    pack [make_panes] -fill both -expand 1 -padx [scaled 10] -pady [list 0 [scaled 10]]
    wm protocol . WM_DELETE_WINDOW quit
    wm minsize . [scaled 640] [scaled 400]
    set width [expr {min([scaled 1200], [winfo screenwidth .])}]
    set height [expr {min([scaled 740], [winfo screenheight .] * 9 / 10)}]
    wm geometry . ${width}x$height

    tell {"Side effects and messages appear here." {faint greeting}}
    show_icon .bar.banner
    show_results
    cml warm_up
    draw_pictures
    show_tab [expr {[dict get [cml status] only_new] ? "new" : "menus"}]
    focus -force [current_tree]
}

show_window
