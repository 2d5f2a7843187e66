/* The game's level and rules. They step at a fixed rate, so the same keys always give the same
   game. */
#ifndef PLATFORMER_RULES_H
#define PLATFORMER_RULES_H

#include <gnomon.h>

enum { TICKS_A_SECOND = 120, ISLAND_COUNT = 12, GOAL = ISLAND_COUNT - 1, GEM_COUNT = GOAL - 1 };
enum { LEFT = 1, RIGHT = 2, FORWARD = 4, BACK = 8, JUMP = 16, RESTART = 32 };

#define PLAYER_RADIUS 0.36
#define SEA_LEVEL (-4.0)
#define TURN 6.283185307179586

typedef struct island {
    gn_vec3 centre; /* of its top */
    double radius;
    gn_vec3 sway;  /* how far it moves each way */
    double period; /* in seconds; 0 if it stands still */
} island;

extern const island islands[ISLAND_COUNT];

typedef struct game {
    int tick;
    gn_vec3 feet, velocity;
    int ground;               /* the island underfoot, or -1 */
    int checkpoint;           /* the last still island that was stood on */
    int grounded_at, jump_at; /* ticks */
    int landed_at, won_at;    /* ticks; won_at is 0 until then */
    int gem_taken_at[GEM_COUNT];
    int gems, falls;
    unsigned keys;
} game;

game new_game(void);
void step_game(game *g, unsigned keys);

double seconds_since(const game *g, int then);
double seconds_played(const game *g);
int score(const game *g);
gn_vec3 island_place(const game *g, int index);
gn_vec3 gem_place(const game *g, int index);

#endif
